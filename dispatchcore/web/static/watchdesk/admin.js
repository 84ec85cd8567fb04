// Django's inline tables and search boxes leave their fields unnamed for a screen reader.
function nameFields() {
  for (const field of document.querySelectorAll(".tabular td :is(input, select, textarea):not([type=hidden])")) {
    const heading = field.closest("table").tHead.rows[0].cells[field.closest("td").cellIndex];
    field.setAttribute("aria-label", heading.textContent.trim());
  }
  for (const select of document.querySelectorAll("select.admin-autocomplete")) {
    for (const box of select.parentElement.querySelectorAll(".select2-selection, .select2-selection__rendered")) {
      box.removeAttribute("aria-labelledby");
      box.setAttribute("aria-label", select.labels[0]?.textContent ?? select.name);
    }
  }
}

// The search boxes are made in jQuery's own queue, so this joins the end of it.
addEventListener("load", () => (window.django?.jQuery ? django.jQuery(nameFields) : nameFields()));
