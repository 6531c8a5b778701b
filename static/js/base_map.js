// What every map shares. A page that imports this has {% map_kit community %} before its script.

// Leaflet reads a string as HTML, and names are users' text.
export const text = (words) => Object.assign(document.createElement("span"), { textContent: words });

// A map that shows `view`: west, south, east and north. One that has no place on the earth is in feet, with no base map.
export function makeMap(element, view, { onEarth = true, ...options } = {}) {
  const flat = { crs: L.CRS.Simple, minZoom: -14, maxZoom: 5 };
  const map = L.map(element, { zoomSnap: 0.25, ...(onEarth ? { maxZoom: 22 } : flat), ...options });
  map.attributionControl.setPrefix(false);
  map.fitBounds([[view[1], view[0]], [view[3], view[2]]], { padding: [20, 20] });
  if (!onEarth) return map;

  L.control.scale({ metric: false }).addTo(map);
  const { url, credit, closest_zoom } = JSON.parse(document.getElementById("base-map").textContent);
  if (url) {
    element.classList.add("has-base-map");
    L.tileLayer(url, { attribution: text(credit).outerHTML, maxNativeZoom: closest_zoom, maxZoom: 22, referrerPolicy: "origin" }).addTo(map);
  }
  return map;
}
