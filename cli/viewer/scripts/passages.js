// The passages that best answer the words of a search.

import { changed, placeLink, subject } from "./address.js";
import { get } from "./api.js";
import { PAGE, offset, pager } from "./concordance.js";
import { counted, direction, figure, h, marking } from "./dom.js";

function passage({ score, citation, note, reading, text, highlights, matches }) {
  const mark = (part, at) => h("a", { href: placeLink(matches[at]) }, h("mark", {}, part));
  return h(
    "li",
    {},
    h("a", { href: placeLink(matches[0]) }, citation),
    note && h("span", { class: "badge" }, note),
    reading && h("span", { class: "badge", title: "Reading" }, reading),
    h("span", { class: "small quiet" }, ` score ${figure(score, 1)}`),
    h("p", { dir: direction(text) }, marking(text, highlights, mark)),
  );
}

export async function passages(signal) {
  const { total, rows, warnings } = await get(
    "rank",
    changed(subject(), { limit: PAGE, offset: offset() }),
    signal,
  );
  const list = h("ol", { class: "passages", start: offset() + 1 }, rows.map(passage));
  return { heading: counted(total, "passage"), notes: warnings, body: [list, pager(total)] };
}
