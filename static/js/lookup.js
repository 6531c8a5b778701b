// The map beside an answer. Choosing a point on it asks for that point's answer.
import { makeMap } from "./base_map.js";
import { shapes, showLand } from "./land.js";

const element = document.getElementById("land");
const shown = () => JSON.parse(document.getElementById("shown").textContent);
const map = makeMap(element, shown().view, { doubleClickZoom: false, maxZoom: 21 });
showLand(map, element.dataset, document.getElementById("map-note"));

map.createPane("answer").style.zIndex = 450; // above the land, and under its labels
const marked = shapes(shown().features, { pane: "answer" }).addTo(map);

let latest;
async function ask(point) {
  const { lng, lat } = point.wrap();
  const address = (latest = `${element.dataset.askAt}?at=${lng.toFixed(7)},${lat.toFixed(7)}`);
  const response = document.getElementById("answer") && (await fetch(address).catch(() => null));
  if (!response?.ok || response.redirected) return location.assign(address); // That page says what is wrong.
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  if (address !== latest) return;
  for (const id of ["answer", "particulars"]) document.getElementById(id).replaceChildren(...page.getElementById(id).childNodes);
  document.title = page.title;
  document.getElementById("q").value = "";
  history.replaceState(null, "", address);
  marked.clearLayers().addData(shown().features);
  document.getElementById("answer").scrollIntoView({ block: "nearest" });
}

map.on("click", ({ latlng }) => ask(latlng));
element.addEventListener("keydown", ({ key, target }) => key === "Enter" && target === element && ask(map.getCenter()));
