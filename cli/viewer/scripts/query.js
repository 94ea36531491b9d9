// The query tab.

import { changed, formValues, go, link, showInForm, state, subject } from "./address.js";
import { get, getCorpus } from "./api.js";
import { CONTEXT, PAGE, concordance, exports, offset, pager, summary } from "./concordance.js";
import { cut, diagnostic, warnings } from "./diagnostics.js";
import { counted, h } from "./dom.js";
import { forest } from "./tree.js";

const form = document.getElementById("query-form");
const editor = form.elements.query;

export function showQueryForm(isShown) {
  form.hidden = !isShown;
  if (isShown) showInForm(form);
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  go(link({ tab: "query", ...formValues(form) }, {}));
});

editor.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});

/** Queries that find something in this corpus. */
async function samples() {
  const { elements, examples } = await getCorpus();
  const blocks = elements
    .filter((element) => element.class === "hard")
    .toSorted((one, other) => other.count - one.count);
  const name = (blocks.find((block) => ["sp", "entry", "p"].includes(block.name)) ?? blocks[0])?.name ?? "*";
  const word = `$"${examples[0]?.q ?? "a"}"$`;
  const all = [
    [`How many <${name}> there are`, `count(//${name})`],
    ["The first three", `(//${name})[1-3]`],
    ["Every occurrence of a word", `collection() contains ${word}`],
    [
      "The elements in which it stands, the most frequent first",
      `from m in collection() contains ${word}\ngroup by e = node(m).local()\norder by count(m) descending\nselect element(name = e)[count(m)]`,
    ],
    [
      "The word with its element, as an Xcerpt pattern",
      `desc E ~> '${name}'{{ M ~> contains ${word} }}`,
      "xcerpt",
    ],
    [
      "Its occurrences under each root, as an XMAS pattern",
      `CONSTRUCT <found> <root name=$R> [$M] </> {$R} </>\nWHERE <$R> $M: contains ${word} </> IN "*"`,
      "xmas",
    ],
  ];
  const sample = ([label, query, lang]) =>
    h(
      "li",
      {},
      h("span", { class: "small quiet" }, label),
      h("a", { href: link({ query, lang }) }, h("code", {}, query)),
    );
  return {
    title: "Query",
    content: [h("h1", { class: "caption" }, "Try a query"), h("ul", { class: "samples" }, all.map(sample))],
  };
}

/** Also selects the mistake in the editor, ready to be typed over. */
function refusal(details) {
  const shown = () => {
    const [before, place] = cut(details);
    editor.focus();
    editor.setSelectionRange(before.length, before.length + place.length);
  };
  return { title: "Error", content: diagnostic(details), shown };
}

const working = (label, text) =>
  h(
    "details",
    { class: "working" },
    h("summary", { class: "small quiet" }, label),
    h("pre", { tabindex: 0 }, text),
  );

export async function queryView(signal) {
  if (!state().has("query")) return samples();
  const parameters = changed(subject(), {
    q: state().get("query"),
    query: null,
    limit: PAGE,
    offset: offset(),
    context: CONTEXT,
  });
  let answer;
  try {
    answer = await get("query", parameters, signal);
  } catch (error) {
    if (error.diagnostic?.span) return refusal(error.diagnostic);
    throw error;
  }
  const areMatches = answer.items.length > 0 && answer.items.every((item) => item.kind === "match");
  const heading =
    (answer.complete ? "" : "At least ") +
    (areMatches ? counted(answer.total, "match", "matches") : counted(answer.total, "result"));
  const content = [
    warnings(answer.warnings),
    summary(heading, areMatches && exports()),
    working("Type of the result", answer.type),
    working("Plan", answer.plan),
    areMatches ? concordance(answer.items, answer.titles) : forest(answer.items),
    pager(answer.total),
  ];
  return { title: heading, content };
}
