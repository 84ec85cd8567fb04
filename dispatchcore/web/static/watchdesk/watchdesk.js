// Every page: says when the server is lost, and runs the small controls.
"use strict";

(() => {
  // A board asks every second and other pages every five, so a board gives up sooner.
  const patience = document.querySelector("#board[hx-get]") ? 5000 : 16000;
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
      // On a board, only the board's own answer shows that it is current.
      const counts = detail.elt.id === "board" || !document.querySelector("#board[hx-get]");
      if (status < 300 && counts) heard = Date.now();
      showContact();
    });
    setInterval(showContact, 1000);
  }

  document.addEventListener("click", (event) => {
    if (event.target.closest("[data-print]")) window.print();
    const menu = document.querySelector(".menu[open]");
    if (menu && !menu.contains(event.target)) menu.open = false;
  });

  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") document.querySelector(".menu[open]")?.removeAttribute("open");
  });
})();
