"use strict";
// The two menus hold the selection. Whatever stands for a wavelength has
// data-w, and for a node data-n; an ADM is inside one and has the other.
const wavelengthMenu = document.getElementById("wavelength");
const nodeMenu = document.getElementById("node");
const selection = document.getElementById("selection");
const caption = document.getElementById("caption");
const everything = caption.textContent;
const rows = document.querySelectorAll("#circuits tbody tr");

function select(w, n) {
  wavelengthMenu.value = w;
  nodeMenu.value = n;

  let matches = 0;
  for (const row of rows) {
    const { on, from, to } = row.dataset;
    row.hidden = (w !== "" && on !== w) || (n !== "" && from !== n && to !== n);
    if (!row.hidden) matches++;
  }

  const atNode = new Set();
  for (const mark of document.querySelectorAll(`.mark[data-n="${n}"]`)) atNode.add(mark.parentNode.dataset.w);
  for (const element of document.querySelectorAll("[data-w]")) {
    const own = element.dataset.w;
    element.classList.toggle("off", w !== "" ? own !== w : n !== "" && !atNode.has(own));
  }
  for (const element of document.querySelectorAll("[data-n]")) {
    element.classList.toggle("on", element.dataset.n === n);
  }

  // The name comes last, where a right-to-left script cannot reorder the figures.
  selection.hidden = w === "" && n === "";
  caption.textContent = selection.firstChild.textContent = selection.hidden ? everything :
    `${matches.toLocaleString("en")} of ${everything}` +
    (w === "" ? "" : ` on wavelength ${w}`) +
    (n === "" ? "" : ` at ${nodeMenu.selectedOptions[0].textContent}`);
}

document.addEventListener("click", ({ target }) => {
  const w = target.closest("[data-w]")?.dataset.w ?? "";
  const n = target.closest("[data-n]")?.dataset.n ?? "";
  if (w === "" && n === "") return;
  if (w === wavelengthMenu.value && n === nodeMenu.value) select("", "");
  else select(w, n);
});
document.addEventListener("change", () => select(wavelengthMenu.value, nodeMenu.value));
document.addEventListener("keydown", ({ key }) => key === "Escape" && select("", ""));
selection.lastChild.addEventListener("click", () => select("", ""));

// Without scripts the page is whole, and offers nothing that would not work.
document.getElementById("filters").hidden = document.getElementById("hint").hidden = false;
