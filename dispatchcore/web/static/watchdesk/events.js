// Events: the bounds on the map, the choice of units, and the rows of an ICS form.
"use strict";

(() => {
  const form = document.querySelector("[data-autosave]");
  const changed = () => form.dispatchEvent(new Event("input"));

  function showBounds(element) {
    const data = JSON.parse(document.getElementById("map-data").textContent);
    const field = form?.elements.bounds;
    const map = countyMap(element, data, { dragging: Boolean(field) || !L.Browser.mobile });
    L.Marker.mergeOptions({ keyboard: false }); // a corner can only be dragged; the upload serves a keyboard
    const style = { color: "#7440b8", weight: 3, opacity: 1, fillOpacity: 0.18 };
    const drawn = L.featureGroup().addTo(map);

    function show(geometry) {
      drawn.clearLayers();
      const areas = L.geoJSON(geometry).getLayers().flatMap((layer) => (layer.feature.geometry.type === "Polygon" ? [layer.getLatLngs()] : layer.getLatLngs()));
      for (const rings of areas) add(L.polygon(rings, style));
      if (areas.length) map.fitBounds(drawn.getBounds().pad(0.6), { maxZoom: data.tiles ? 17 : 14 });
    }

    function add(layer) {
      drawn.addLayer(layer);
      if (field && layer.getLatLngs().flat().length <= 100) layer.on("edit", keep).editing.enable();
    }

    function keep() {
      field.value = drawn.getLayers().length ? JSON.stringify(drawn.toGeoJSON(7)) : "";
      changed();
    }

    show(field ? JSON.parse(field.value || "null") : data.bounds);
    if (!field) return;

    let tool = null;
    for (const button of document.querySelectorAll("[data-draw]")) {
      button.addEventListener("click", () => {
        tool?.disable();
        if (!button.dataset.draw) return drawn.clearLayers(), keep();
        tool = new L.Draw[button.dataset.draw](map, { shapeOptions: style, allowIntersection: false, showArea: false });
        tool.enable();
      });
    }
    map.on(L.Draw.Event.CREATED, ({ layer }) => {
      add(L.polygon(layer.getLatLngs(), style));
      keep();
    });

    const upload = document.querySelector("[data-upload]");
    upload.addEventListener("change", async () => {
      if (!upload.files.length) return;
      const body = new FormData();
      body.set("csrfmiddlewaretoken", form.elements.csrfmiddlewaretoken.value);
      body.set("file", upload.files[0].slice(0, 3e6));
      const answer = await fetch(upload.dataset.upload, { method: "POST", body })
        .then((response) => response.json())
        .catch(() => ({ error: "The file could not be sent. Try again." }));
      document.getElementById("upload-error").textContent = answer.error ?? "";
      if (answer.bounds) show(answer.bounds), keep();
    });
  }

  function pickUnits(find) {
    const extra = document.querySelector("[data-extra]");
    function showChosen() {
      const chosen = new FormData(form).getAll("units");
      for (const box of extra.querySelectorAll("input")) box.parentElement.hidden = !chosen.includes(box.value);
      extra.hidden = !chosen.length;
    }
    find.addEventListener("input", () => {
      const words = find.value.toLowerCase().split(/\s+/);
      for (const label of document.querySelectorAll("[data-words]")) {
        label.hidden = !words.every((word) => label.dataset.words.toLowerCase().includes(word));
      }
    });
    form.addEventListener("change", showChosen);
    showChosen();
  }

  // The end follows the start, so that moving an event keeps its length.
  function keepLength({ starts, ends }) {
    let was = starts.valueAsNumber;
    starts.addEventListener("input", () => {
      if (!/^2\d{3}-/.test(starts.value)) return; // the year is still being typed
      if (ends.valueAsNumber > was) ends.valueAsNumber += starts.valueAsNumber - was;
      else if (!(ends.valueAsNumber > starts.valueAsNumber)) ends.valueAsNumber = starts.valueAsNumber + 4 * 3600e3;
      was = starts.valueAsNumber;
    });
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches("[data-add-row]")) {
      const template = target.previousElementSibling;
      template.before(template.content.cloneNode(true));
      template.previousElementSibling.querySelector("input").focus();
    } else if (target.matches("[data-remove-row]")) {
      target.closest("fieldset").querySelector("[data-add-row]").focus();
      target.parentElement.remove();
      changed();
    }
  });

  if (document.getElementById("map")) showBounds(document.getElementById("map"));
  if (form?.elements.starts) {
    pickUnits(document.querySelector("[data-find-units]"));
    keepLength(form.elements);
  }
})();
