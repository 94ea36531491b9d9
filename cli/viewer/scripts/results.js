// The answer to a search.

import { changed, link, state, subject } from "./address.js";
import { get } from "./api.js";
import { CONTEXT, PAGE, concordance, exports, offset, pager, summary } from "./concordance.js";
import { warnings } from "./diagnostics.js";
import { counted, h } from "./dom.js";

const LOOSER = {
  "ignore-accents": { "ignore-accents": true },
  "case-sensitive": { "case-sensitive": null },
  word: { word: null },
  in: { in: null, "not-in": null },
};

function hints(alternatives = []) {
  const hint = ({ option, description, total }) =>
    h(
      "li",
      {},
      h("a", { href: link(LOOSER[option] ?? {}) }, `${counted(total, "match", "matches")} ${description}`),
    );
  if (alternatives.length > 0) return h("ul", { class: "hints" }, alternatives.map(hint));
  return h(
    "p",
    { class: "quiet" },
    "Try fewer words, or put * for the part of a word that may be spelled otherwise. A phrase is never found across two paragraphs.",
  );
}

export async function resultsView(signal) {
  const found = await get(
    "search",
    changed(subject(), { limit: PAGE, offset: offset(), context: CONTEXT }),
    signal,
  );
  const heading = found.total === 0 ? "No match" : counted(found.total, "match", "matches");
  const body =
    found.total === 0
      ? hints(found.alternatives)
      : [concordance(found.matches, found.titles), pager(found.total)];
  return {
    title: `${state().get("q")}: ${heading}`,
    content: [summary(heading, found.total > 0 && exports()), warnings(found.warnings), body],
  };
}
