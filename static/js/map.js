// Draws each site plan, a layer for each switch beneath it.
import { makeMap, text } from "./base_map.js";
import { showTerrain } from "./terrain.js";

const lookOf = ({ kind, floodway }) => `${kind}${floodway ? "-floodway" : ""}`;

function shape(feature, pane, flood) {
  const { properties } = feature;
  const figures = [[flood, properties.bfe_ft], ["lowest floor", properties.lowest_floor_ft]]
    .filter(([, feet]) => feet != null)
    .map(([name, feet]) => `${name} ${feet.toFixed(2)} ft`);
  const drawn = L.geoJSON(feature, { pane, style: { className: `on-map ${lookOf(properties)}` } });
  return drawn.bindTooltip(text([properties.name, ...figures].join(", ")), { sticky: true });
}

// A section's name at its end, and a flood elevation in the middle of its line, wherever each covers no other.
function labels(map, features) {
  const taken = [];
  return features.flatMap(({ geometry, properties: { kind, station, bfe_ft } }) => {
    if (!["section", "bfe-line"].includes(kind) || geometry.type !== "LineString") return [];
    const words = kind === "section" ? `${station.replace(/\.$/, "")}: ${bfe_ft.toFixed(2)}` : `${bfe_ft}`;
    const corners = L.GeoJSON.coordsToLatLngs(geometry.coordinates);
    const at = kind === "section" ? corners[0] : L.LineUtil.polylineCenter(corners, map.options.crs);
    const [pixel, half] = [map.project(at), L.point(3.5 * words.length + 6, 9)];
    const box = L.bounds(pixel.subtract(half), pixel.add(half));
    if (taken.some((other) => other.overlaps(box))) return [];
    taken.push(box);
    const icon = L.divIcon({ className: `map-label of-study ${kind}`, html: text(words), iconSize: [0, 0] });
    return L.marker(at, { icon, interactive: false, keyboard: false });
  });
}

for (const element of document.querySelectorAll("[data-map]")) {
  const { plan, view, onEarth, depths, flood } = JSON.parse(document.getElementById(element.dataset.map).textContent);
  const switches = document.getElementById(`${element.dataset.map}-layers`);
  const isOn = (name) => switches.elements[name]?.checked ?? true;
  const map = makeMap(element, view, { onEarth });
  const layers = new Map();

  // A pane for each layer keeps their order, whichever is switched on last.
  function add(name, make) {
    if (!layers.has(name)) {
      map.createPane(name).style.zIndex = 401 + layers.size;
      layers.set(name, L.layerGroup());
    }
    layers.get(name).addLayer(make(name));
  }

  if (element.dataset.terrain) layers.set("terrain", showTerrain(map, element.dataset.terrain));
  for (const feature of plan.features) {
    if (depths && feature.properties.kind === "floodplain") {
      const [west, south, east, north] = depths.bounds;
      const options = { className: "depth-shading", alt: "The depth of the flood" };
      add("depths", (pane) => L.imageOverlay(depths.url, [[south, west], [north, east]], { pane, ...options }));
    }
    add(lookOf(feature.properties), (pane) => shape(feature, pane, flood));
  }

  const named = L.layerGroup().addTo(map);
  function show() {
    for (const [name, layer] of layers) isOn(name) ? layer.addTo(map) : layer.remove();
    element.classList.toggle("is-shaded", Boolean(depths) && isOn("depths"));
    named.clearLayers();
    const shown = plan.features.filter(({ properties }) => isOn(properties.kind));
    for (const label of labels(map, shown.toReversed())) named.addLayer(label);
  }
  map.getPane("markerPane").setAttribute("aria-hidden", "true"); // The study's tables give the same figures.
  switches.addEventListener("change", show);
  map.on("zoomend", show);
  show();
}
