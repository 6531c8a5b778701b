// The map on which a footprint is drawn, reshaped and moved. Points are [longitude, latitude].
import { makeMap, text } from "./base_map.js";

export const FEET_PER_DEGREE = 364000; // of latitude. It only sizes the step of an arrow key.
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const TURNS = { "[": -1, "]": 1, "{": -10, "}": 10 };
const LINES = ["stream", "fema-line", "section"];

L.Marker.mergeOptions({ keyboard: false }); // A corner answers only to a pointer, so it is no stop for the Tab key.

// Calls `changed(points, isLine)` whenever the user changes it, and returns the function that shows one.
export function footprintMap(frame, { view, features, legend }, changed) {
  frame.hidden = false;
  const map = makeMap(frame.querySelector(".map"), view, { scrollWheelZoom: false });
  L.geoJSON(features, {
    pmIgnore: true,
    style: ({ properties }) => ({ className: `on-map ${properties.kind}` }),
    onEachFeature: ({ properties }, layer) => layer.on("mouseover", (event) => name(properties.name, event)).on("mouseout", () => tip.close()),
  }).addTo(map);
  frame.querySelector(".legend").replaceChildren(...Object.entries(legend).map(legendItem));

  // Not bound to the shapes, which would put each of them in the keyboard's way.
  const tip = L.tooltip({ direction: "top" });
  const name = (words, { latlng }) => map.pm.globalDrawModeEnabled() || tip.setLatLng(latlng).setContent(text(words)).openOn(map);

  let shape = null;
  let isLine = false;
  const icon = L.divIcon({ className: "footprint-handle", html: "+", iconSize: [24, 24] });
  const handle = L.marker([0, 0], { icon, draggable: true, keyboard: true, pmIgnore: true, zIndexOffset: 1000, autoPanOnFocus: true });
  const pointsOf = (layer) => layer.getLatLngs().flat().map(({ lng, lat }) => [lng, lat]);
  const center = () => middle(pointsOf(shape));

  function show(points, line) {
    shape?.remove();
    [shape, isLine] = [null, line];
    frame.querySelectorAll("[data-when-drawn]").forEach((each) => (each.hidden = points.length < 2));
    if (points.length < 2) return handle.remove();
    const corners = points.map(([lng, lat]) => [lat, lng]);
    shape = (line ? L.polyline : L.polygon)(corners, { className: `on-map drawn${line ? " line" : ""}` }).addTo(map);
    shape.pm.enable({ snappable: false, removeLayerBelowMinVertexCount: false });
    shape.on("pm:edit", () => settle(pointsOf(shape), false));
    handle.setLatLng(center().reverse()).addTo(map);
    handle.getElement().setAttribute("aria-label", "Move the footprint");
    handle.getElement().setAttribute("aria-describedby", "footprint-keys");
    if (!map.getBounds().contains(handle.getLatLng())) map.panTo(handle.getLatLng(), { animate: false });
  }

  function settle(points, redraw = true) {
    if (redraw) show(points, isLine);
    else handle.setLatLng(center().reverse());
    changed(points, isLine);
  }

  // Moves it so many feet east and north, and turns it clockwise about its center.
  function moved(east, north, degrees = 0) {
    const [lng, lat] = center();
    const [squeeze, sin, cos] = [Math.cos((lat * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
    return pointsOf(shape).map((point) => {
      const [x, y] = [(point[0] - lng) * squeeze, point[1] - lat];
      return [lng + (x * cos + y * sin + east / FEET_PER_DEGREE) / squeeze, lat + y * cos - x * sin + north / FEET_PER_DEGREE];
    });
  }

  handle.on("dragstart", () => shape.pm.disable());
  handle.on("drag", ({ latlng }) => {
    const [lng, lat] = center();
    shape.setLatLngs(pointsOf(shape).map((point) => [point[1] + latlng.lat - lat, point[0] + latlng.lng - lng]));
  });
  handle.on("dragend", () => settle(pointsOf(shape)));
  handle.on("keydown", ({ originalEvent: event }) => {
    if (!(event.key in ARROWS || event.key in TURNS) || event.altKey || event.metaKey) return;
    L.DomEvent.stop(event);
    const [east, north] = (ARROWS[event.key] ?? [0, 0]).map((step) => step * (event.shiftKey ? 10 : 1));
    settle(moved(east, north, TURNS[event.key]));
  });

  const tools = frame.querySelectorAll("[data-draw]");
  const press = (tool) => tools.forEach((each) => each.setAttribute("aria-pressed", each.dataset.draw === tool));
  map.on("pm:drawstart", (event) => press(event.shape)).on("pm:drawend", () => press(null));
  map.on("pm:create", (event) => {
    event.layer.remove();
    isLine = event.shape === "Line";
    settle(pointsOf(event.layer));
  });
  frame.addEventListener("keydown", ({ key }) => key === "Escape" && map.pm.disableDraw());
  frame.addEventListener("click", ({ target }) => {
    const { draw, turn, remove } = target.dataset;
    if (draw && target.getAttribute("aria-pressed") === "true") map.pm.disableDraw();
    else if (draw) map.pm.enableDraw(draw, { snappable: false });
    else if (turn) settle(moved(0, 0, Number(turn)));
    else if (remove !== undefined) {
      isLine = false;
      settle([]);
      tools[0].focus();
    }
  });
  return show;
}

const middle = (points) => [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

export function legendItem([kind, words]) {
  const item = document.createElement("li");
  item.innerHTML = `<svg viewBox="0 0 24 12" aria-hidden="true"><path d="${LINES.includes(kind) ? "M0 6h24" : "M1 1h22v10H1z"}"/></svg>`;
  item.querySelector("path").setAttribute("class", `on-map ${kind}`);
  item.append(words);
  return item;
}
