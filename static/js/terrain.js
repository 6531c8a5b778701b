// The shape of the ground, under whatever else a map shows. `url` is a template from {% terrain_tiles %}.
export function showTerrain(map, url, { opacity = 0.75 } = {}) {
  const layer = L.tileLayer(url, { maxNativeZoom: 20, maxZoom: 22, opacity, zIndex: 2, updateWhenZooming: false });
  layer.getAttribution = () => {
    const zoom = Math.round(map.getZoom());
    return zoom < 14 ? "" : `Contours every ${{ 14: 10, 15: 5, 16: 2 }[zoom] ?? 1} ft`;
  };
  let shown = layer.getAttribution();
  map.on("zoomend", () => {
    map.attributionControl.removeAttribution(shown);
    shown = layer.getAttribution();
    if (map.hasLayer(layer)) map.attributionControl.addAttribution(shown);
  });
  return layer.addTo(map);
}
