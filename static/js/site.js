// Asks before a form with data-confirm is sent, and lets a slow form be sent only once.
document.addEventListener("submit", (event) => {
  const form = event.target;
  const question = form.dataset.confirm;
  if (form.classList.contains("is-sent") || (question && !window.confirm(question))) {
    event.preventDefault();
  } else if ("once" in form.dataset) {
    form.classList.add("is-sent");
  }
});

window.addEventListener("pageshow", () => {
  document.querySelectorAll(".is-sent").forEach((form) => form.classList.remove("is-sent"));
  document.querySelector('[data-focus], [aria-invalid="true"]')?.focus();
});

// A folded field must be open for the browser to point at it.
document.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);

// Some kinds of building or work are judged by fields that are folded away, so choosing one opens its fold.
document.addEventListener("change", ({ target }) => {
  const fold = { improvement: "cost_usd", repair: "cost_usd", accessory: "openings", "recreational-vehicle": "road_ready" }[target.value];
  target.form?.elements[fold]?.closest("details")?.setAttribute("open", "");
});

// A table's box takes the text of a file chosen for it, and shows what the server reads from whatever it holds.
const readings = new WeakMap();

async function readTable(group) {
  const box = group.querySelector("textarea");
  const chooser = group.querySelector("[data-read]");
  const file = chooser.files[0];
  if (!file && !box.dataset.columns) {
    group.querySelector(".reading").replaceChildren();
    return;
  }
  const body = new FormData();
  body.set("csrfmiddlewaretoken", box.form.elements.csrfmiddlewaretoken.value);
  body.set("columns", box.dataset.columns ?? "");
  body.set(file ? "table-file" : "table", file ?? box.value);
  const turn = readings.get(group);
  const response = await fetch(chooser.dataset.read, { method: "POST", body }).catch(() => null);
  if (!response?.ok || response.redirected || turn !== readings.get(group)) return; // The form itself still works.
  const answer = await response.json();
  group.querySelector(".reading").innerHTML = answer.html;
  group.querySelector(":scope > .usa-error-message")?.remove();
  if (file) {
    chooser.value = "";
    box.value = answer.text ?? box.value;
    box.form.dispatchEvent(new Event("input")); // for a preview beside the form
  }
}

document.addEventListener("input", (event) => {
  const group = event.target.closest(".usa-form-group");
  if (group?.querySelector("[data-read]")) {
    clearTimeout(readings.get(group));
    readings.set(group, setTimeout(readTable, event.target.files ? 0 : 600, group));
  }
});

// An answer about a survey's shots is kept as a line of its box, so that it is sent with the table.
document.addEventListener("click", ({ target }) => {
  if (!target.dataset?.addLine) return;
  const box = target.closest(".usa-form-group").querySelector("textarea");
  box.value = `${box.value.trimEnd()}\n${target.dataset.addLine}\n`;
  box.focus();
  box.dispatchEvent(new Event("input", { bubbles: true }));
});
