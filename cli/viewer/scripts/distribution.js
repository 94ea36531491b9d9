// Bar charts of the matches, and where they fall in each document.

import { changed, go, link, rowLink, state, subject } from "./address.js";
import { Refusal, get } from "./api.js";
import { PAGE, chooser, offset, pager } from "./concordance.js";
import { diagnostic } from "./diagnostics.js";
import { counted, figure, h, table } from "./dom.js";

const KEYS = [
  ["", "title"],
  ["author", "author"],
  ["date", "date"],
  ["document", "file"],
  ["form", "form"],
  ["ancestor::sp/@who", "speaker"],
];

function sized(element, property, value) {
  element.style.setProperty(property, value);
  return element;
}

function keyControls(by) {
  const isOwn = state().has("by") && !KEYS.some(([key]) => key === by);
  const onchange = ({ target }) => go(link({ by: target.value, page: null }));
  return [
    chooser("By", "by", isOwn ? [...KEYS, [by, "path"]] : KEYS),
    h("input", {
      id: "path",
      size: 18,
      value: isOwn && by,
      placeholder: "or a path",
      "aria-label": "A path from the match to count by",
      onchange,
    }),
    chooser("Bars show", "scale", [
      ["", "matches"],
      ["rate", "per million words"],
    ]),
  ];
}

export async function bars(signal) {
  const by = state().get("by") ?? "title";
  let answer;
  try {
    answer = await get("freq", changed(subject(), { by, limit: PAGE, offset: offset() }), signal);
  } catch (error) {
    // The controls must stay, for the user to choose another key.
    if (error instanceof Refusal)
      return { heading: "No counts", tools: keyControls(by), body: diagnostic(error.diagnostic) };
    throw error;
  }
  const size = (row) => (state().get("scale") === "rate" ? row.per_million : row.count);
  const largest = Math.max(...answer.rows.map(size));
  const bar = (row) =>
    h(
      "a",
      { class: "bar", href: rowLink(by, row.key), title: row.key },
      h("bdi", {}, row.key || "(none)"),
      sized(h("span"), "--share", size(row) / largest),
    );
  const columns = [
    [KEYS.find(([key, label]) => by === (key || label))?.[1] ?? by, bar, "wide"],
    ["Matches", (row) => figure(row.count), "figure"],
    ["Per million words", (row) => figure(row.per_million, 1), "figure"],
  ];
  return {
    heading: counted(answer.total, "group"),
    notes: answer.warnings,
    tools: keyControls(by),
    body: [table(columns, answer.rows), pager(answer.total)],
  };
}

export async function plot(signal) {
  const { total, rows, warnings } = await get(
    "dispersion",
    changed(subject(), { limit: PAGE, offset: offset() }),
    signal,
  );
  const strip = ({ document, title, bins }) => {
    const fullest = Math.max(3, ...bins);
    const tick = (count, at) =>
      count > 0 && sized(sized(h("i"), "--at", at / bins.length), "--share", count / fullest);
    const thirds = [0, 1, 2].map((third) =>
      bins.reduce((sum, count, at) => sum + (Math.floor((3 * at) / bins.length) === third ? count : 0), 0),
    );
    const label = `${thirds[0]} in the first third, ${thirds[1]} in the second, ${thirds[2]} in the last`;
    return h(
      "a",
      { class: "bar", href: rowLink("document", document), title: document },
      h("cite", { dir: "auto" }, title),
      h("span", { class: "strip", role: "img", "aria-label": label }, bins.map(tick)),
    );
  };
  const columns = [
    ["Each text from its beginning to its end", strip, "wide"],
    ["Matches", (row) => figure(row.count), "figure"],
  ];
  return { heading: counted(total, "document"), notes: warnings, body: [table(columns, rows), pager(total)] };
}
