"use strict";
// The two menus hold the selection. Whatever stands for a wavelength has
// data-w, and for a node data-n; an ADM is inside one and has the other.
const wavelengthMenu = document.getElementById("wavelength");
const nodeMenu = document.getElementById("node");
const selection = document.getElementById("selection");
const caption = document.getElementById("caption");
const everything = caption.textContent;
const rows = document.querySelectorAll("#circuits tbody tr");
const sites = document.querySelectorAll(".site");

const matching = (list, choice) => choice === "" || list.split(" ").includes(choice);

function select(w, n) {
  wavelengthMenu.value = w;
  nodeMenu.value = n;

  let matches = 0;
  for (const row of rows) {
    const { wavelengths, nodes, count } = row.dataset;
    row.hidden = !(matching(wavelengths, w) && matching(nodes, n));
    if (!row.hidden) matches += Number(count);
  }

  // A chosen node's site is the only one shown, and all that is printed.
  const site = document.getElementById(`site-${n}`);
  for (const other of sites) other.hidden = Boolean(site) && other !== site;
  document.body.classList.toggle("one-site", Boolean(site));
  for (const id of ["to-site", "print-site"]) document.getElementById(id).hidden = !site;
  document.querySelector("#sites nav").hidden = Boolean(site);

  // The chosen wavelength stands out with its nodes, or else the chosen node with its wavelengths.
  const adms = Array.from(document.querySelectorAll(w === "" ? `.mark[data-n="${n}"]` : `[data-w="${w}"] > .mark`));
  const wavelengths = new Set(adms.map((adm) => adm.parentNode.dataset.w));
  const nodes = new Set(adms.map((adm) => adm.dataset.n));
  selection.hidden = w === "" && n === "";
  for (const element of document.querySelectorAll("[data-w]")) {
    element.classList.toggle("on", element.dataset.w === w);
    element.classList.toggle("off", !selection.hidden && !wavelengths.has(element.dataset.w));
  }
  for (const element of document.querySelectorAll("[data-n]")) {
    element.classList.toggle("on", element.dataset.n === n);
    element.classList.toggle("off", w !== "" && element.dataset.n !== n && !nodes.has(element.dataset.n));
  }

  // The name comes last, where a right-to-left script cannot reorder the figures.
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
document.getElementById("show-all").addEventListener("click", () => select("", ""));
document.getElementById("print-site").addEventListener("click", () => window.print());

// Without scripts the page is whole, and offers nothing that would not work.
document.getElementById("filters").hidden = document.getElementById("hint").hidden = false;
