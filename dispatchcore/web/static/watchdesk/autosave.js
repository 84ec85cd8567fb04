// Sends a form as it is typed, one request at a time, and says plainly when it could not.
"use strict";

(() => {
  const form = document.querySelector("[data-autosave]");
  const said = document.getElementById("saved");
  const saving = form.dataset.autosave === "save";
  let unsaved = "unsaved" in form.dataset;
  let timer = null;
  let flight = null;
  let leaving = false;

  function say(words, failed = false) {
    said.textContent = words;
    said.classList.toggle("errorlist", failed);
  }

  async function send() {
    timer = null;
    const body = new URLSearchParams(new FormData(form));
    try {
      const headers = { "X-Autosave": form.dataset.autosave };
      const response = await fetch(location.pathname, { method: "POST", body, headers, signal: AbortSignal.timeout(10000) });
      const answer = await response.json();
      if (answer.error) return say(`Not saved. ${answer.error}`, true);
      for (const [name, value] of Object.entries(answer.fields)) form.elements[name].value = value;
      const summary = document.getElementById("summary");
      if (summary && summary.dataset.shown !== answer.summary) summary.innerHTML = summary.dataset.shown = answer.summary;
      unsaved = !saving || timer !== null;
      if (!timer) say(saving ? "Saved." : "Not saved yet.");
    } catch {
      say("Not saved: the server cannot be reached, or you are signed out. Keep this page open.", true);
      timer ??= setTimeout(queue, 5000);
    }
  }

  function queue() {
    flight = (flight ?? Promise.resolve()).then(() => leaving || send());
  }

  form.addEventListener("input", (event) => {
    if (event.target.matches("[type=search], [type=file]")) return;
    unsaved = true;
    if (saving) say("Saving…");
    clearTimeout(timer);
    timer = setTimeout(queue, 600);
  });

  // A save under way changes the mark that the form must carry, so the form waits for it.
  form.addEventListener("submit", async (event) => {
    if (leaving) return;
    event.preventDefault();
    leaving = true;
    clearTimeout(timer);
    await flight;
    form.append(Object.assign(document.createElement("input"), { type: "hidden", name: "do", value: event.submitter?.value ?? "" }));
    form.submit();
  });
  window.addEventListener("beforeunload", (event) => unsaved && !leaving && event.preventDefault());
})();
