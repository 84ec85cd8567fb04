// Every page: says when the server is lost, and runs the small controls.
"use strict";

(() => {
  // A live part asks every second or two and other pages every five, so a live part gives up sooner.
  const patience = document.querySelector("[data-live]") ? 5000 : 16000;
  const lost = document.getElementById("lost");
  let heard = Date.now();
  let signedOut = false;

  function showContact() {
    const cutOff = signedOut || Date.now() - heard > patience;
    document.body.classList.toggle("cut-off", cutOff);
    lost.hidden = !cutOff || signedOut;
    document.getElementById("signed-out").hidden = !signedOut;
  }

  if (lost) {
    document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
      const status = detail.xhr.status;
      signedOut = status === 401 || status === 403;
      // Where there is a live part, only its own answer shows that it is current.
      const counts = detail.elt.matches("[data-live]") || !document.querySelector("[data-live]");
      if (status < 300 && counts) heard = Date.now();
      showContact();
    });
    setInterval(showContact, 1000);
  }

  function showClock() {
    for (const clock of document.querySelectorAll("[data-clock]")) {
      const time = { hour: "2-digit", minute: "2-digit", hourCycle: "h23", timeZone: clock.dataset.clock };
      clock.textContent = new Date().toLocaleTimeString("en-US", time).replace(":", "");
    }
  }
  document.addEventListener("htmx:afterSwap", showClock);
  setInterval(showClock, 1000);

  document.addEventListener("click", (event) => {
    const asking = event.target.closest("[data-confirm]");
    if (asking && !window.confirm(asking.dataset.confirm)) event.preventDefault();
    if (event.target.closest("[data-print]")) window.print();
    const menu = document.querySelector(".menu[open]");
    if (menu && !menu.contains(event.target)) menu.open = false;
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") document.querySelector(".menu[open]")?.removeAttribute("open");
  });
})();
