// Concordance lines, and the controls that go with any long list.

import { changed, go, link, placeLink, state, subject } from "./address.js";
import { direction, figure, h, marking } from "./dom.js";

export const PAGE = 50;
/** Characters on each side: more than fits, so that every line is full. */
export const CONTEXT = 90;

const page = () => Math.max(1, Math.floor(Number(state().get("page"))) || 1);
export const offset = () => (page() - 1) * PAGE;

export function citation({ citation: text, note, reading, document, file }, titles) {
  const title = titles[document];
  return h(
    "span",
    { class: "citation", title: [text, document, file].filter(Boolean).join("\n") },
    h("cite", { dir: "auto" }, title),
    h("span", {}, text.slice(title.length)),
    note && h("span", { class: "badge" }, note),
    reading && h("span", { class: "badge", title: "Reading" }, reading),
  );
}

function line(match, titles) {
  const side = (name) => marking(match[name], match.near?.side === name ? [match.near.characters] : []);
  const before = h("span", { class: "before" }, h("span", {}, side("left")));
  const after = h("span", { class: "after" }, h("mark", {}, match.match), side("right"));
  const kwic = h(
    "span",
    { class: "kwic", dir: direction(match.left + match.match + match.right) },
    before,
    after,
  );
  return h("li", {}, h("a", { href: placeLink(match) }, citation(match, titles), kwic));
}

function moveFocus(event) {
  const row = event.target.closest("li");
  const next = { ArrowDown: row.nextElementSibling, ArrowUp: row.previousElementSibling }[event.key];
  if (!next) return;
  next.querySelector("a").focus();
  event.preventDefault();
}

export const concordance = (matches, titles) =>
  h(
    "ol",
    { class: "concordance", "aria-label": "Matches", start: offset() + 1, onkeydown: moveFocus },
    matches.map((match) => line(match, titles)),
  );

/** A link that looks like a button, or its dead likeness where there is no address. */
export const step = (id, label, href) => h(href ? "a" : "span", { id, class: "button", href }, label);

export function pager(total) {
  const [now, last] = [page(), Math.max(1, Math.ceil(total / PAGE))];
  if (last === 1 && now === 1) return null;
  const to = (number) => link({ page: number > 1 && number });
  const onchange = ({ target }) => target.reportValidity() && go(to(target.valueAsNumber));
  return h(
    "nav",
    { class: "pager small", "aria-label": "Pages" },
    step("previous-page", "← Previous", now > 1 && to(Math.min(now - 1, last))),
    h(
      "label",
      {},
      "Page ",
      h("input", { id: "page", type: "number", min: 1, max: last, value: now, required: true, onchange }),
      ` of ${figure(last)}`,
    ),
    step("next-page", "Next →", now < last && to(now + 1)),
  );
}

/** A labelled list whose choice is a parameter of the address. The first option is the default. */
export function chooser(label, name, options) {
  const onchange = ({ target }) => go(link({ [name]: target.value, page: null }));
  const option = ([value, text]) => h("option", { value, selected: value === state().get(name) }, text);
  return h("label", {}, `${label} `, h("select", { id: `choose-${name}`, onchange }, options.map(option)));
}

export function exports(parameters = subject()) {
  const file = (format, label) =>
    h("a", { href: `api/export?${changed(parameters, { format })}`, download: true }, label);
  return [h("span", { class: "quiet" }, "Export all as"), file("csv", "CSV"), file("jsonl", "JSON Lines")];
}

export const summary = (heading, tools, views = null) =>
  h("div", { class: "summary" }, h("h1", {}, heading), views, h("div", { class: "tools small" }, tools));
