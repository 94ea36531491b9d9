// The words that stand near the matches.

import { changed, link, state, subject } from "./address.js";
import { get } from "./api.js";
import { chooser } from "./concordance.js";
import { counted, figure, h, table } from "./dom.js";

const MEASURES = [
  ["", "log-likelihood"],
  ["mutual-information", "mutual information"],
  ["log-dice", "logDice"],
  ["frequency", "frequency"],
];
const numbers = (usual, ...others) => [
  ["", `${usual}`],
  ...others.map((number) => [`${number}`, `${number}`]),
];

export async function collocates(signal) {
  const [window, sort, least] = ["window", "measure", "min-count"].map((name) => state().get(name));
  const { total, rows, warnings } = await get(
    "collocates",
    changed(subject(), { window, sort, "min-count": least, limit: 100 }),
    signal,
  );
  const together = (word) => link({ view: null, near: word, distance: `1-${window ?? 5}` });
  const columns = [
    ["Word", ({ word }) => h("a", { href: together(word), dir: "auto" }, word)],
    ["Near a match", (row) => figure(row.frequency), "figure"],
    ["In all", (row) => figure(row.corpus_frequency), "figure minor"],
    ["Log-likelihood", (row) => figure(row.log_likelihood, 1), "figure"],
    ["Mutual information", (row) => figure(row.mutual_information, 2), "figure minor"],
    ["logDice", (row) => figure(row.log_dice, 2), "figure minor"],
  ];
  return {
    heading: `Around ${counted(total, "match", "matches")}`,
    notes: warnings,
    tools: [
      chooser("Window", "window", numbers(5, 1, 2, 3, 10, 20)),
      chooser("At least", "min-count", numbers(1, 3, 5, 10)),
      chooser("Rank by", "measure", MEASURES),
    ],
    body: table(columns, rows),
  };
}
