// A map of the county's stations, over tiles if the department has a tile server.
"use strict";

// Leaflet takes a string for HTML, so words go to it as an element.
window.mapText = (words, tag = "span") => Object.assign(document.createElement(tag), { textContent: words });

window.countyMap = (element, data, { marks = true, ...options } = {}) => {
  const map = L.map(element, { maxZoom: 18, scrollWheelZoom: false, zoomAnimation: false, ...options });
  const text = mapText;
  const mark = ([name, ...point], className) =>
    L.marker(point, { icon: L.divIcon({ html: text(name), className, iconSize: [30, 18] }), interactive: false, keyboard: false });

  map.attributionControl.setPrefix(false);
  if (data.tiles) L.tileLayer(data.tiles, { attribution: text(data.credit).innerHTML, referrerPolicy: "origin" }).addTo(map);
  L.control.scale({ metric: false }).addTo(map);
  const points = [...data.stations, ...(data.boxes ?? [])].map(([, ...point]) => point);
  if (points.length) map.fitBounds(points, { padding: [16, 16], maxZoom: 13 });
  else map.setView([39, -98], 4);
  for (const station of marks ? data.stations : []) mark(station, "station-mark").addTo(map);

  // Box numbers appear once there is room for them.
  const boxes = L.layerGroup().addTo(map);
  map.on("moveend", () => {
    const inView = (data.boxes ?? []).filter(([, ...point]) => map.getBounds().contains(point));
    boxes.clearLayers();
    if (inView.length <= 200) for (const box of inView) mark(box, "box-mark").addTo(boxes);
  });
  return map;
};
