// Keeps a work's form, its map and what follows from its footprint in step. The box of corners is what is saved.
import { footprintMap } from "./footprint_map.js";

const section = document.getElementById("footprint");
const form = section.closest("form");
const [box, file, line] = ["corners", "file", "is_line"].map((name) => form.elements[`footprint-${name}`]);
const typedPlace = (form.elements.section ?? form.elements.setback_ft)?.closest("details");
const opening = JSON.parse(document.getElementById("footprint-data").textContent);
let show = null;
let turn = 0;
let said = "";

function open(map) {
  show = footprintMap(section.querySelector(".footprint-map"), map, (points, isLine) => {
    box.value = points.map((point) => point.map((degrees) => degrees.toFixed(8)).join(", ")).join("\n");
    if (line) line.checked = isLine;
    file.value = "";
    // The typed rectangle no longer says where it is, and typing it again must place it again.
    section.querySelectorAll('.rectangle-fields input, [name="footprint-rectangle_used"]').forEach((each) => (each.value = ""));
    form.dispatchEvent(new Event("input")); // for the plot of its section
    soon(false);
  });
}

function soon(redraw) {
  clearTimeout(turn);
  turn = setTimeout(follow, 300, redraw);
}

async function follow(redraw) {
  const mine = turn;
  const live = section.querySelector(".footprint-follows");
  const response = await fetch(`${section.dataset.follow}${show ? "" : "?map"}`, { method: "POST", body: new FormData(form) }).catch(() => null);
  const answer = response?.ok && !response.redirected ? await response.json() : null;
  if (mine !== turn) return;
  if (!answer) {
    said = "";
    live.replaceChildren(Object.assign(document.createElement("p"), { textContent: "The server did not answer, so what follows is not shown. The footprint is still in the form." }));
    return;
  }
  if (answer.html !== said) live.innerHTML = said = answer.html; // or a screen reader would read it all again
  if (!answer.isSound) return;
  section.querySelectorAll(".usa-form-group > .usa-error-message").forEach((each) => each.remove());
  for (const [name, value] of Object.entries(answer.fields)) {
    const field = form.elements[name];
    if (field === line) line.checked = value;
    else if (field.value !== (value ?? "").replaceAll("\r", "")) field.value = value ?? "";
  }
  if (file.value) file.value = "";
  if (!show && answer.map) open(answer.map);
  if (redraw) {
    show?.(answer.points, line?.checked);
    form.dispatchEvent(new Event("input"));
  }
  if (typedPlace && !typedPlace.contains(document.activeElement)) {
    const isTyped = [...typedPlace.querySelectorAll("input, select")].some(({ value }) => value && value !== "0");
    typedPlace.open = isTyped || !answer.givesWay;
  }
}

form.addEventListener("input", ({ target }) => (section.contains(target) || typedPlace?.contains(target)) && soon(true));
section.addEventListener("click", ({ target }) => {
  if (!target.dataset.grades) return;
  for (const [name, feet] of new URLSearchParams(target.dataset.grades)) form.elements[name].value = feet;
  target.textContent = "Filled in below, as not surveyed";
});
if (opening.map) {
  open(opening.map);
  show(opening.points, line?.checked);
}
