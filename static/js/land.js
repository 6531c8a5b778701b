// Keeps a map filled with what the server has for its window: zones, FEMA's lines, parcels and, for staff, permits.
import { text } from "./base_map.js";

const SWITCHES = { zone: "zones", parcel: "parcels", section: "sections", "bfe-line": "sections" };
for (const part of ["floodplain", "floodway", "section"]) SWITCHES[`accepted-${part}`] = "accepted";
const LABELED_FIRST = ["accepted", "accepted-floodplain", "accepted-section", "section", "zone", "stream", "bfe-line", "parcel"];
const PIN_PX = 18;

const isOn = (kind) => document.getElementById(`show-${SWITCHES[kind] ?? kind}`)?.checked ?? true;
const latLng = ([longitude, latitude]) => L.latLng(latitude, longitude);
const listed = new Intl.ListFormat("en");

export function shapes(features, options = {}) {
  return L.geoJSON(features, {
    interactive: false,
    style: ({ properties, geometry }) => ({
      className: `on-land ${properties.kind} ${geometry.type === "Point" ? "point" : (properties.style ?? "")}`,
    }),
    pointToLayer: (_, at) => L.circleMarker(at, { radius: 7, interactive: false, ...options }),
    ...options,
  });
}

// `urls` has `features`, and for staff `permits`. `note` is the element that says what is not drawn.
export function showLand(map, urls, note) {
  const drawn = L.layerGroup().addTo(map);
  let [land, permits, asking, waiting] = [[], [], null, null];

  async function load() {
    asking?.abort();
    const { signal } = (asking = new AbortController());
    const seen = map.getBounds().pad(0.1);
    const within = (degrees, most) => Math.max(-most, Math.min(most, degrees)).toFixed(7);
    const bbox = [within(seen.getWest(), 180), within(seen.getSouth(), 90), within(seen.getEast(), 180), within(seen.getNorth(), 90)];
    const get = async (url) => {
      const response = await fetch(`${url}?bbox=${bbox}`, { signal });
      if (!response.ok) throw response;
      return response.json();
    };
    try {
      const [found, marked] = await Promise.all([get(urls.features), urls.permits && get(urls.permits)]);
      [land, permits] = [found.features, marked?.features ?? []];
      const missing = [...found.left_out, ...(marked?.is_cut ? ["older permits"] : [])];
      note.textContent = missing.length ? `Zoom in to see ${listed.format(missing)}.` : "";
    } catch (error) {
      if (signal.aborted) return;
      const cause = error.status === 429 ? "Too many requests have come from your network. Wait a minute" : "The server did not answer. Reload the page";
      note.textContent = `This part of the map is not drawn. ${cause}, and move the map again.`;
    }
    draw();
  }

  function draw() {
    const [shown, pinned] = [land, permits].map((features) => features.filter(({ properties }) => isOn(properties.kind)));
    const taken = [];
    drawn.clearLayers().addLayer(shapes(shown));
    const accepted = [];
    for (const { geometry, properties } of pinned) {
      const [at, size] = [latLng(geometry.coordinates), L.point(PIN_PX, PIN_PX)];
      const pixel = map.latLngToContainerPoint(at);
      // Several on one parcel stand side by side.
      const shift = PIN_PX * taken.filter((box) => box.at?.equals(at)).length;
      const icon = L.divIcon({ className: `pin ${properties.kind}`, iconSize: size, iconAnchor: [PIN_PX / 2 - shift, PIN_PX / 2] });
      const pin = L.marker(at, { icon, keyboard: false }).bindTooltip(text(properties.name));
      drawn.addLayer(pin.on("click", () => location.assign(properties.url)));
      taken.push(Object.assign(boxAt(pixel.add([shift, 0]), size), { at }));
    }
    for (const { geometry, properties } of isOn("accepted") ? permits : []) {
      const pixel = map.latLngToContainerPoint(latLng(geometry.coordinates));
      const spots = [19, -19, 38].map((down) => map.containerPointToLatLng(pixel.add([0, down]))).map(({ lng, lat }) => [lng, lat]);
      accepted.push({ properties: { kind: "accepted", label: properties.bfe, spots } });
    }
    const named = [...accepted, ...shown].filter(({ properties }) => properties.label);
    named.sort((a, b) => LABELED_FIRST.indexOf(a.properties.kind) - LABELED_FIRST.indexOf(b.properties.kind));
    for (const each of named) label(each, taken);
  }

  // At the first of its spots where it covers no other label. A parcel's must also fit within the parcel.
  function label(feature, taken) {
    const { kind, label: whole, spots } = feature.properties;
    let words = whole;
    if (kind === "parcel") {
      const bounds = L.geoJSON(feature).getBounds();
      const room = map.project(bounds.getNorthEast()).subtract(map.project(bounds.getSouthWest()));
      words = [whole, whole.split(" ")[0]].find((each) => sizeOf(each).x < room.x && sizeOf(each).y < -room.y);
    }
    const frame = L.bounds([0, 0], map.getSize());
    const free = (box) => frame.contains(box) && !taken.some((other) => other.overlaps(box));
    const boxOf = (at) => boxAt(map.latLngToContainerPoint(at), sizeOf(words).add(kind === "parcel" ? [0, 0] : [10, 3]));
    const at = words && spots.map(latLng).find((spot) => free(boxOf(spot)));
    if (!at) return;
    taken.push(boxOf(at));
    const icon = L.divIcon({ className: `map-label ${kind}`, html: text(words), iconSize: [0, 0] });
    drawn.addLayer(L.marker(at, { icon, interactive: false, keyboard: false }));
  }

  map.getPane("markerPane").setAttribute("aria-hidden", "true"); // The answer says in words what matters.
  map.on("moveend", () => {
    clearTimeout(waiting);
    waiting = setTimeout(load, 200);
  });
  document.querySelector(".layers")?.addEventListener("change", draw);
  load();
}

const sizeOf = (words) => L.point(6 * words.length, 13);
const boxAt = (middle, size) => L.bounds(middle.subtract(size.divideBy(2)), middle.add(size.divideBy(2)));
