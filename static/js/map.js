// Draws each site plan.
import { makeMap, text } from "./base_map.js";

for (const element of document.querySelectorAll("[data-map]")) {
  const { plan, view, onEarth } = JSON.parse(document.getElementById(element.dataset.map).textContent);
  const map = makeMap(element, view, { onEarth });
  L.geoJSON(plan, {
    style: ({ properties }) => ({ className: `on-map ${properties.kind}${properties.floodway ? "-floodway" : ""}` }),
    onEachFeature: ({ properties }, layer) => {
      const figures = [["base flood", properties.bfe_ft], ["lowest floor", properties.lowest_floor_ft]]
        .filter(([, feet]) => feet != null)
        .map(([name, feet]) => `${name} ${feet.toFixed(2)} ft`);
      layer.bindTooltip(text([properties.name, ...figures].join(", ")), { sticky: true });
    },
  }).addTo(map);
}
