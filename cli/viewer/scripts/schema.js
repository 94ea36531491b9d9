// The browser of the corpus's elements, beside the query tab.

import { get } from "./api.js";
import { diagnostic } from "./diagnostics.js";
import { figure, fill, h } from "./dom.js";

const panel = document.getElementById("schema");
let isLoaded = false;

function reveal(name) {
  const entry = [...panel.querySelectorAll("details")].find((details) => details.dataset.name === name);
  Object.assign(entry, { hidden: false, open: true });
  entry.firstChild.focus();
}

function description({ declarations, outline }) {
  const child = ([name], index) => [index > 0 && ", ", h("button", { onclick: () => reveal(name) }, name)];
  const attribute = ({ name, values, distinct }) => {
    const common = values.map(([value]) => (value.length > 30 ? `${value.slice(0, 30)}…` : value));
    return h(
      "p",
      {},
      `@${name} `,
      h("span", { class: "quiet" }, [...common, ...(distinct > values.length ? ["…"] : [])].join(", ")),
    );
  };
  return h(
    "div",
    {},
    h("p", { class: "quiet" }, `Class: ${outline.classes.map(([name]) => name).join(", ")}`),
    outline.children.length > 0 && h("p", {}, "Holds ", outline.children.map(child)),
    outline.attributes.map(attribute),
    h("pre", { class: "quiet" }, declarations.split("\n")[0]),
  );
}

function entry(element) {
  const count = h("span", { class: "figure quiet" }, figure(element.outline.count));
  return h(
    "details",
    { "data-name": element.name },
    h("summary", {}, element.name, count),
    description(element),
  );
}

export async function showSchema(isShown) {
  panel.hidden = !isShown;
  if (!isShown || isLoaded) return;
  isLoaded = true;
  try {
    const entries = (await get("schema")).elements.filter((element) => element.outline).map(entry);
    const oninput = ({ target }) =>
      entries.forEach(
        (one) => (one.hidden = !one.dataset.name.toLowerCase().includes(target.value.toLowerCase())),
      );
    const filter = h("input", {
      type: "search",
      placeholder: "Find an element",
      "aria-label": "Find an element",
      oninput,
    });
    fill(panel, [h("h2", { class: "caption" }, "Elements of the corpus"), filter, entries]);
  } catch (error) {
    isLoaded = false;
    fill(panel, diagnostic(error.diagnostic));
  }
}
