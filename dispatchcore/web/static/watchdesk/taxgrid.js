// Maps of the roads, the mileage points and a route.
"use strict";

(() => {
  const element = document.getElementById("grid-map");
  if (!element) return;
  const data = JSON.parse(document.getElementById("map-data").textContent);
  const renderer = L.canvas({ tolerance: 6 });
  const map = countyMap(element, { ...data, boxes: data.points }, { renderer, zoomSnap: 0.25 });
  const colour = (kind) => getComputedStyle(document.querySelector(`.road-${kind}`) ?? document.querySelector(".road-other")).backgroundColor;
  const [roads, above] = [L.layerGroup().addTo(map), L.featureGroup().addTo(map)];

  for (const [number, ...point] of data.points ?? []) {
    const dot = L.circleMarker(point, { radius: 3, stroke: false, color: "#3b76d6", fillOpacity: 1 });
    dot.bindTooltip(() => mapText(`Box ${number}`)).on("click", () => location.assign(`${element.dataset.boxes}${encodeURIComponent(number)}/`));
    dot.addTo(above);
  }
  const line = data.route ?? data.chosen;
  if (line) L.polyline(line, { color: "#3b76d6", weight: 7, opacity: data.route ? 1 : 0.5, interactive: false }).addTo(above);
  if (data.box) {
    const [number, ...point] = data.box;
    L.circleMarker(point, { radius: 7, color: "#fff", fillColor: "#b3261e", fillOpacity: 1 }).bindTooltip(mapText(`Box ${number}`), { permanent: true, direction: "bottom", offset: [0, 6] }).addTo(above);
  }
  if (line || data.box) map.fitBounds(above.getBounds(), { padding: [48, 48], maxZoom: line ? 15 : 13 });
  if (data.roads === null) return;

  map.attributionControl.addAttribution(mapText(data.roads).innerHTML);
  let latest = 0;
  async function draw() {
    const [view, turn] = [map.getBounds().pad(0.2), ++latest];
    const query = new URLSearchParams({ south: view.getSouth(), west: view.getWest(), north: view.getNorth(), east: view.getEast() });
    const answer = await fetch(`${element.dataset.roads}?${query}`).then((each) => each.ok && each.json(), () => null);
    if (!answer || turn !== latest) return;
    roads.clearLayers();
    const colours = {};
    for (const road of answer.roads) {
      const kind = road.mark || road.use;
      const style = { color: (colours[kind] ??= colour(kind)), weight: road.mark ? 4 : road.use === "main" ? 2 : 1, interactive: !!data.marking };
      const drawn = L.polyline(road.points, style).addTo(roads);
      if (data.marking) drawn.bindTooltip(() => mapText(`${road.name}. ${road.about}`), { sticky: true }).on("click", () => location.assign(`?way=${road.way}`));
    }
    for (const gate of answer.gates) L.circleMarker(gate, { radius: 3, color: colour("hazardous"), interactive: false }).addTo(roads);
    document.getElementById("lesser").hidden = answer.all;
    above.bringToFront();
  }
  map.on("moveend", draw);
  draw();
})();
