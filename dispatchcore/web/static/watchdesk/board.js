// Filters the board in the browser, so that every viewer can share one rendering of it.
"use strict";

(() => {
  const form = document.getElementById("board-filter");
  const names = ["find", "battalion", "show"];
  const query = new URLSearchParams(location.search);
  for (const name of names) if (query.has(name)) form.elements[name].value = query.get(name);

  function apply() {
    const [find, battalion, show] = names.map((name) => form.elements[name].value.trim());
    const wanted = find.toLowerCase();
    let shown = 0;
    for (const section of document.querySelectorAll(".battalion")) {
      for (const house of section.querySelectorAll(".house")) {
        const named = house.dataset.name.toLowerCase().includes(wanted);
        const units = [...house.querySelectorAll(".unit")];
        for (const unit of units) {
          const found = named || unit.dataset.name.toLowerCase().includes(wanted);
          unit.hidden = !found || (show !== "" && !unit.dataset.is.split(" ").includes(show));
        }
        house.hidden = units.length ? units.every((unit) => unit.hidden) : !named || show !== "";
      }
      const elsewhere = battalion !== "" && section.dataset.number !== battalion;
      section.hidden = elsewhere || !section.querySelector(".house:not([hidden])");
      shown += !section.hidden;
    }
    document.getElementById("no-match").hidden = shown > 0 || !document.querySelector(".battalion");
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", () => {
    for (const name of names) {
      const value = form.elements[name].value;
      value ? query.set(name, value) : query.delete(name);
    }
    history.replaceState(null, "", `?${query}`);
    apply();
  });
  // The wall keeps the filter, so that a battalion can have a wall of its own.
  document.getElementById("to-wall")?.addEventListener("click", (event) => {
    event.currentTarget.search = `${query}&wall`;
  });
  document.addEventListener("htmx:afterSwap", apply);
  apply();
})();
