// The first screen: what the corpus holds, and searches that find something in it.

import { link, state } from "./address.js";
import { get, getCorpus } from "./api.js";
import { PAGE, offset, pager } from "./concordance.js";
import { counted, figure, h, table } from "./dom.js";

function example({ label, total, ...search }) {
  return h(
    "li",
    {},
    h(
      "a",
      { href: link(search, {}) },
      h("span", { class: "small quiet" }, search.in ? `Only inside <${search.in}>` : label),
      h("span", { dir: "auto" }, search.q),
      h("span", { class: "small quiet" }, counted(total, "match", "matches")),
    ),
  );
}

const COLUMNS = [
  [
    "Title",
    ({ name, title }) =>
      h("a", { href: link({ document: name }), title: name }, h("cite", { dir: "auto" }, title)),
  ],
  ["Author", ({ author }) => h("bdi", {}, author)],
  ["Date", ({ date }) => date, "minor"],
  ["Words", ({ words }) => figure(words), "figure"],
];

export async function welcomeView(signal) {
  const [corpus, { total, documents }] = await Promise.all([
    getCorpus(!state().has("page")),
    get("documents", { limit: PAGE, offset: offset() }, signal),
  ]);
  const authors = corpus.authors > 0 ? ` by ${counted(corpus.authors, "author")}` : "";
  const content = h(
    "div",
    { class: "welcome" },
    h("h1", {}, `${counted(corpus.words, "word")} in ${counted(total, "document")}${authors}`),
    corpus.examples.length > 0 && h("h2", { class: "caption" }, "Try a search"),
    h("ul", { class: "examples" }, corpus.examples.map(example)),
    h("h2", { class: "caption" }, "Or open a text"),
    table(COLUMNS, documents),
    pager(total),
  );
  return { content };
}
