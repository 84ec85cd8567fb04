// Coverage maps: each box in the colour of its travel time, under the stations and their units.
"use strict";

(async (script) => {
  const read = (id) => JSON.parse(document.getElementById(id).textContent);
  const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
  const colours = [...document.querySelectorAll(".map-key i")].map((key) => getComputedStyle(key).backgroundColor);
  const backdrop = read("map-data");
  const cells = await (await fetch(script.dataset.cells)).json();

  function band(seconds, limit) {
    const edges = [0.6 * limit, limit, limit + 60, limit + 180];
    return seconds < 0 ? edges.length : edges.filter((edge) => seconds > edge).length;
  }

  function mark(point, words, className, tip, under) {
    const html = mapText(words);
    if (under) html.append(mapText(under, "small"));
    html.style.display = "contents";
    const icon = L.divIcon({ html, className: `station-mark ${className}`, iconSize: [30, 18] });
    return L.marker(point, { icon, keyboard: false }).bindTooltip(mapText(tip));
  }

  function start(element) {
    const map = countyMap(element, backdrop, { marks: false, preferCanvas: true, zoomSnap: 0.1, dragging: !L.Browser.mobile });
    const marks = L.layerGroup().addTo(map);
    let drawn = null;
    const shapes = cells.map(([number, outline], place) => {
      if (!outline.length) return null;
      const tip = () => mapText(`Box ${number}: ${drawn.seconds[place] < 0 ? "no unit" : clock(drawn.seconds[place])}`);
      const style = { weight: 1, fillOpacity: backdrop.tiles ? 0.55 : 1, opacity: backdrop.tiles ? 0 : 1 };
      return L.polygon(outline, style).bindTooltip(tip, { sticky: true }).addTo(map);
    });
    const corners = cells.flatMap(([, outline]) => outline.slice(0, 1));
    if (corners.length) map.fitBounds([...corners, ...backdrop.stations.map(([, ...point]) => point)], { padding: [14, 14], maxZoom: 14 });

    function paint() {
      drawn = read(element.dataset.coverage);
      if (drawn.seconds.length !== cells.length) return location.reload(); // boxes have been added
      shapes.forEach((shape, place) => {
        const color = colours[band(drawn.seconds[place], drawn.limit)];
        if (shape && shape.options.color !== color) shape.setStyle({ color });
      });
      marks.clearLayers();
      const roomy = element.clientHeight > 600 || map.getZoom() > 12;
      const points = {};
      for (const [number, latitude, longitude, units, usually] of drawn.posts) {
        points[number] = [latitude, longitude];
        const kind = units.length ? "" : usually ? "empty" : "never";
        mark(points[number], number, kind, `Station ${number}: ${units.join(", ") || "no unit"}`, roomy && units.join(" ")).addTo(marks);
      }
      for (const [address, ...point] of drawn.fires ?? []) mark(point, "Fire", "fire", address).addTo(marks);
      for (const ends of drawn.moves ?? []) {
        if (ends.every((number) => points[number])) L.polyline(ends.map((number) => points[number]), { color: "#14213a", dashArray: "6 6" }).addTo(marks);
      }
    }
    map.on("zoomend", paint);
    document.addEventListener("htmx:afterSwap", (event) => event.target.id === "live" && paint());
    paint();
  }

  // An update must not fold up what is being read.
  let reading = false;
  document.addEventListener("htmx:beforeSwap", () => (reading = document.getElementById("kept")?.open));
  document.addEventListener("htmx:afterSwap", () => reading && document.getElementById("kept")?.setAttribute("open", ""));
  document.querySelectorAll("[data-coverage]").forEach(start);
})(document.currentScript);
