// The staffing report: the − and + buttons, and counts that stay possible.
"use strict";

(() => {
  const form = document.querySelector("form.report");
  const ceilings = { drivers: "qualified", officers: "qualified", emts: "qualified", als: "emts" };

  // Lowering a count lowers those that are part of it. Nothing is ever raised unasked.
  function lowerParts(name) {
    const whole = form.elements[name];
    for (const [part, ceiling] of Object.entries(ceilings)) {
      if (ceiling === name && whole.value !== "" && Number(form.elements[part].value) > Number(whole.value)) {
        form.elements[part].value = whole.value;
        lowerParts(part);
      }
    }
  }

  form.addEventListener("change", (event) => {
    if (event.target.type === "number") lowerParts(event.target.name);
  });

  form.addEventListener("click", (event) => {
    const button = event.target.closest("[data-step]");
    if (!button) return;
    const input = button.parentElement.querySelector("input");
    input.value = Math.min(Number(input.max), Math.max(0, Number(input.value) + Number(button.dataset.step)));
    input.dispatchEvent(new Event("change", { bubbles: true }));
  });
})();
