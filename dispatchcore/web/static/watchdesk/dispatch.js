// Calls: countdowns, and a console that can be worked from the keyboard.
"use strict";

(() => {
  // Countdowns go by the server's clock, which the browser's may not match.
  let live = null;
  let ahead = 0;

  function tick() {
    const current = document.querySelector("[data-live]");
    if (current && current !== live) {
      live = current;
      ahead = Number(live.dataset.now) - performance.now() / 1000;
    }
    const now = performance.now() / 1000 + ahead;
    for (const timer of document.querySelectorAll(".countdown")) {
      const late = now > Number(timer.dataset.late);
      const left = Math.max(0, Math.ceil(Number(late ? timer.dataset.fails : timer.dataset.late) - now));
      timer.textContent = `${late ? "Late, FTR in " : ""}${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
      timer.classList.toggle("late", late);
    }
  }

  // Only the questions that can change this call type's pattern are shown.
  function showQuestions() {
    const asked = (document.querySelector("[data-asks-about]")?.dataset.asksAbout ?? "roadway").split(" ");
    for (const box of document.querySelectorAll(".asks input")) {
      box.closest("label").hidden = !box.checked && !asked.includes(box.value);
    }
    for (const field of document.querySelectorAll("[data-asks]")) {
      field.hidden = !field.querySelector("input").value && !asked.includes(field.dataset.asks);
    }
  }

  // Enter moves on, so that a slip never sends units. Ctrl+Enter transmits.
  document.addEventListener("keydown", (event) => {
    const form = document.querySelector("[data-transmits]");
    const jump = event.altKey && { KeyN: "call_type", KeyU: "typed" }[event.code];
    if (jump && document.querySelector(`[name=${jump}]`)) {
      event.preventDefault();
      document.querySelector(`[name=${jump}]`).focus();
    }
    if (event.key !== "Enter" || !form) return;
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      form.requestSubmit(form.querySelector("[data-transmit]"));
    } else if (event.target.form === form && event.target.matches("input")) {
      event.preventDefault();
      const stops = [...form.querySelectorAll("input[type=text], [data-transmit]")].filter((each) => each.checkVisibility());
      stops.find((each) => event.target.compareDocumentPosition(each) & Node.DOCUMENT_POSITION_FOLLOWING)?.focus();
    }
  });

  document.addEventListener(
    "click",
    (event) => {
      const level = event.target.closest("[data-call-type]");
      if (level) {
        const input = document.querySelector("[name=call_type]");
        input.value = level.dataset.callType;
        input.dispatchEvent(new Event("input", { bubbles: true }));
        input.focus();
      }
    },
    true,
  );

  // What was refused stays in its box, to be corrected.
  document.addEventListener("acted", (event) => event.target.matches("[data-clears]") && event.target.reset());
  document.addEventListener("htmx:afterSwap", () => {
    tick();
    showQuestions();
  });
  setInterval(tick, 250);
  tick();
  showQuestions();
})();
