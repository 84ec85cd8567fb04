// Each station's 90th percentile on the map, in the colour of its share within the limit.
"use strict";

(() => {
  const data = JSON.parse(document.getElementById("map-data").textContent);
  const stations = data.stations.filter(([number]) => data.marks[number]);
  const map = countyMap(document.getElementById("map"), { ...data, stations }, { marks: false, zoomSnap: 0.1, dragging: !L.Browser.mobile });
  for (const [number, ...point] of stations) {
    const [p90, within] = data.marks[number];
    const band = within === null ? "never" : `band-${within >= 0.9 ? 1 : within >= 0.75 ? 2 : 4}`;
    const html = mapText(p90);
    html.append(mapText(number, "small"));
    html.style.display = "contents";
    const icon = L.divIcon({ html, className: `station-mark ${band}`, iconSize: [34, 18] });
    L.marker(point, { icon, keyboard: false, interactive: false }).addTo(map);
  }
})();
