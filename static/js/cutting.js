// The map on which the stream and the lines across it are drawn and moved. The box of their points is what is saved.
import { makeMap, text } from "./base_map.js";
import { ARROWS, FEET_PER_DEGREE, legendItem } from "./footprint_map.js";
import { showTerrain } from "./terrain.js";

const STREAM = "stream";
const frame = document.getElementById("cutting");
const form = document.getElementById("live-form");
const remover = frame.querySelector("[data-remove]");
const tools = frame.querySelectorAll("[data-draw]");
const { view, features, legend } = JSON.parse(document.getElementById("cutting-map").textContent);

frame.hidden = false;
const map = makeMap(frame.querySelector(".map"), view, { scrollWheelZoom: false });
showTerrain(map, frame.dataset.terrain);
L.geoJSON(features, { pmIgnore: true, interactive: false, style: ({ properties }) => ({ className: `on-map ${properties.kind}` }) }).addTo(map);
frame.querySelector(".legend").replaceChildren(...Object.entries(legend).map(legendItem));

const lines = new Map(); // each one's layer and handle, by its name
let isTyped = false; // whether the box is ahead of the map
let chosen = null;
let drawing = null;

function remove(name) {
  lines.get(name)?.forEach((each) => each.remove());
  lines.delete(name);
}

function add(name, places) {
  remove(name);
  const line = L.polyline(places, { className: `on-map cut ${name === STREAM ? "stream" : "section"}` }).addTo(map);
  const middle = () => line.getCenter();
  const edit = () => line.pm.enable({ snappable: false, removeLayerBelowMinVertexCount: false });
  if (name === STREAM) {
    // Its many corners would hide the lines' own, so they are shown only when it is clicked.
    line.on("click", () => drawing || (edit(), choose(name))).on("pm:edit", changed);
    lines.set(name, [line]);
    return;
  }
  const icon = L.divIcon({ className: "line-handle", html: text(name), iconSize: null });
  const place = () => L.latLngBounds(line.getLatLngs()[0], middle()).getCenter();
  const handle = L.marker(place(), { icon, draggable: true, keyboard: true, pmIgnore: true, zIndexOffset: 1000 }).addTo(map);
  const shift = (north, east) => line.setLatLngs(line.getLatLngs().map(({ lat, lng }) => [lat + north, lng + east]));
  const settle = () => (edit(), handle.setLatLng(place()), choose(name), changed());
  handle.getElement().setAttribute("aria-label", `Move line ${name}`);
  handle.getElement().setAttribute("aria-describedby", "cutting-keys");
  handle.getElement().addEventListener("focus", () => choose(name));
  handle.on("click", () => choose(name)).on("dragstart", () => line.pm.disable()).on("dragend", settle);
  handle.on("drag", ({ latlng }) => shift(latlng.lat - place().lat, latlng.lng - place().lng));
  handle.on("keydown", ({ originalEvent: event }) => {
    if (event.key === "Delete") return remover.click();
    if (!(event.key in ARROWS) || event.altKey || event.metaKey) return;
    L.DomEvent.stop(event);
    const [east, north] = ARROWS[event.key].map((step) => (step * (event.shiftKey ? 50 : 10)) / FEET_PER_DEGREE);
    shift(north, east / Math.cos((middle().lat * Math.PI) / 180));
    settle();
  });
  line.on("pm:edit", () => (handle.setLatLng(place()), choose(name), changed()));
  edit();
  lines.set(name, [line, handle]);
}

function choose(name) {
  chosen = name;
  remover.hidden = name === null;
  remover.textContent = name === STREAM ? "Remove the stream" : `Remove line ${name}`;
}

function changed() {
  const quoted = (name) => `"${name.replaceAll('"', '""')}"`;
  const rows = [...lines].flatMap(([name, [line]]) => line.getLatLngs().map(({ lng, lat }) => [quoted(name), lng.toFixed(8), lat.toFixed(8)].join("\t")));
  form.elements.lines.value = rows.length ? ["section\tlongitude\tlatitude", ...rows].join("\n") : "";
  isTyped = false;
  document.getElementById("lines-notes")?.classList.add("is-outdated");
  form.dispatchEvent(new Event("input")); // for the preview
}

// Shows what the server last read from the box.
function show() {
  const read = JSON.parse(document.getElementById("cutting-lines").dataset.lines);
  if (!read.length && form.elements.lines.value.trim()) return;
  [...lines.keys()].forEach(remove);
  read.forEach(([name, points]) => add(name, points.map(([lng, lat]) => [lat, lng])));
  choose(null);
}

map.on("pm:drawend", () => tools.forEach((each) => each.setAttribute("aria-pressed", false)));
map.on("pm:create", ({ layer }) => {
  let number = 1;
  while (lines.has(String(number))) number++;
  const name = drawing === STREAM ? STREAM : String(number);
  layer.remove();
  add(name, layer.getLatLngs());
  choose(name);
  if (name === STREAM) {
    form.elements.stream.selectedIndex = form.elements.stream.length - 1;
    document.getElementById("proposing").open = true;
  }
  drawing = null;
  changed();
});
frame.addEventListener("keydown", ({ key }) => key === "Escape" && ((drawing = null), map.pm.disableDraw()));
tools.forEach((tool) =>
  tool.addEventListener("click", () => {
    drawing = drawing === tool.dataset.draw ? null : tool.dataset.draw;
    map.pm.disableDraw();
    if (drawing) map.pm.enableDraw("Line", { snappable: false });
    tool.setAttribute("aria-pressed", drawing !== null);
  }),
);
remover.addEventListener("click", () => {
  remove(chosen);
  choose(null);
  tools[0].focus();
  changed();
});
form.addEventListener("input", ({ target }) => (isTyped ||= ["lines", "system"].includes(target.name)));
form.elements.file.addEventListener("change", () => form.requestSubmit(form.elements.show));
// Enter in a box of the proposal asks for one, and must not save the lines that it is to replace.
document.getElementById("proposing").addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input")) return;
  event.preventDefault();
  form.requestSubmit(form.elements.propose);
});
document.body.addEventListener("htmx:afterSwap", () => isTyped && show());
show();
