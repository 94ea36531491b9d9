// The answer to a search.

import { changed, go, link, state, subject } from "./address.js";
import { get } from "./api.js";
import { collocates } from "./collocates.js";
import { CONTEXT, PAGE, chooser, concordance, exports, offset, pager, summary } from "./concordance.js";
import { warnings } from "./diagnostics.js";
import { bars, plot } from "./distribution.js";
import { counted, figure, h } from "./dom.js";
import { passages } from "./passages.js";

const LOOSER = {
  "ignore-accents": { "ignore-accents": true },
  same: { same: "uv,ij" },
  paratext: { paratext: true },
  reading: { reading: null },
  "case-sensitive": { "case-sensitive": null },
  word: { word: null },
  in: { in: null, "not-in": null },
};

function hints(alternatives = []) {
  const hint = ({ option, description, total }) =>
    h(
      "li",
      {},
      h(
        "a",
        { href: link({ ...LOOSER[option], page: null }) },
        `${counted(total, "match", "matches")} ${description}`,
      ),
    );
  if (alternatives.length > 0) return h("ul", { class: "hints" }, alternatives.map(hint));
  return h(
    "p",
    { class: "quiet" },
    "Try fewer words, or put * for the part of a word that may be spelled otherwise. A phrase is never found across two paragraphs.",
  );
}

const ORDERS = [
  ["", "document"],
  ["left", "word before"],
  ["match", "match"],
  ["right", "word after"],
];
const MAX_FORMS = 60;

/** The forms that a loose pattern found, to be ticked or unticked. */
async function forms(signal) {
  if (!["fuzzy", "stem", "regex"].some((name) => state().has(name))) return null;
  const unwanted = state().getAll("not-form");
  const { total, rows } = await get(
    "freq",
    changed(subject(), { "not-form": null, sample: null, seed: null, limit: MAX_FORMS }),
    signal,
  );
  const box = ({ key, count }, at) => {
    const onchange = ({ target }) =>
      go(
        link({
          "not-form": target.checked ? unwanted.filter((form) => form !== key) : [...unwanted, key],
          page: null,
        }),
      );
    const input = h("input", {
      id: `form-${at}`,
      type: "checkbox",
      checked: !unwanted.includes(key),
      onchange,
    });
    return h("label", {}, input, h("bdi", {}, key), h("span", { class: "small quiet" }, figure(count)));
  };
  const others =
    total > rows.length &&
    h("span", { class: "small quiet" }, `and ${counted(total - rows.length, "rarer form")}`);
  return (
    total > 0 &&
    h("div", { class: "forms", role: "group", "aria-label": "Forms found" }, rows.map(box), others)
  );
}

async function lines(signal) {
  const ordered = changed(subject(), { sort: state().get("sort") });
  const found = await get(
    "search",
    changed(ordered, { limit: PAGE, offset: offset(), context: CONTEXT }),
    signal,
  );
  if (found.total === 0)
    return { heading: "No match", notes: found.warnings, body: hints(found.alternatives) };
  return {
    heading: counted(found.total, "match", "matches"),
    notes: found.warnings,
    tools: [chooser("Sort by", "sort", ORDERS), exports(ordered)],
    body: [
      found.alternatives ? hints(found.alternatives) : null,
      concordance(found.matches, found.titles),
      pager(found.total),
    ],
  };
}

/** Each gives `{heading, notes, tools, body}`. */
const VIEWS = [
  [null, "Concordance", lines],
  ["bars", "Counts", bars],
  ["plot", "Plot", plot],
  ["collocates", "Collocates", collocates],
  ["passages", "Best passages", passages],
];

function filter() {
  if (!state().has("key")) return null;
  const clear = h("a", { href: link({ key: null, value: null, page: null }) }, "Show all");
  return h(
    "p",
    { class: "small" },
    `Only where ${state().get("key")} is `,
    h("b", { dir: "auto" }, state().get("value") || "missing"),
    ". ",
    clear,
  );
}

export async function resultsView(signal) {
  const current = VIEWS.find(([name]) => name === state().get("view")) ?? VIEWS[0];
  const tab = (view) =>
    h(
      "a",
      {
        id: `view-${view[0]}`,
        href: link({ view: view[0], page: null }),
        "aria-current": view === current && "page",
      },
      view[1],
    );
  const tabs = h("nav", { class: "tabs", "aria-label": "Views of the matches" }, VIEWS.map(tab));
  const [{ heading, notes, tools, body }, ticks] = await Promise.all([current[2](signal), forms(signal)]);
  return {
    title: `${state().get("q")}: ${heading}`,
    content: [summary(heading, tools, tabs), warnings(notes), filter(), ticks, body],
  };
}
