// The reading view: one part of a document, with its matches and its table of contents.

import { NOT_READING, changed, go, link, only, placeLink, state, subject } from "./address.js";
import { get } from "./api.js";
import { step } from "./concordance.js";
import { announce, figure, h } from "./dom.js";
import { setSource, setText } from "./typeset.js";

const WIDE = matchMedia("(width >= 68rem)");

function contents({ sections }, reading, position) {
  const current = sections.findLast((section) => section.start <= position);
  const entry = (section) => {
    const href = link({ start: section.start, end: null, part: null });
    const anchor = h(
      "a",
      { href, title: section.label, dir: "auto", "aria-current": section === current && "location" },
      section.label,
    );
    anchor.style.setProperty("--depth", Math.min(section.depth, 5));
    return h("li", {}, anchor);
  };
  const start = h("li", {}, h("a", { href: placeLink({ document: reading.document }) }, "Beginning"));
  const list = h(
    "details",
    { open: WIDE.matches },
    h("summary", { class: "caption" }, "Contents"),
    h("ol", {}, start, sections.map(entry)),
  );
  return h("nav", { class: "contents", "aria-label": "Contents" }, list);
}

function partLinks({ part, parts }, place) {
  if (parts === 1) return null;
  const to = (number) => link({ part: String(number), start: null, end: null });
  return h(
    "nav",
    { class: "pager small", "aria-label": `Parts of the text, ${place}` },
    step(`earlier-${place}`, "← Earlier", part > 0 && to(part - 1)),
    h("span", { class: "quiet" }, `Part ${figure(part + 1)} of ${figure(parts)}`),
    step(`later-${place}`, "Later →", part + 1 < parts && to(part + 1)),
  );
}

/** Moves between the matches of the part that is shown, and on to those beyond it. */
class Matches {
  where = h("span", { class: "where" });
  count = h("span", { class: "quiet" });
  buttons = [
    h(
      "button",
      {
        id: "previous-match",
        title: "Previous match (P)",
        "aria-keyshortcuts": "P ArrowLeft",
        onclick: () => this.move(-1),
      },
      "← Previous",
    ),
    h(
      "button",
      {
        id: "next-match",
        title: "Next match (N)",
        "aria-keyshortcuts": "N ArrowRight",
        onclick: () => this.move(1),
      },
      "Next →",
    ),
  ];

  constructor(reading, text) {
    Object.assign(this, { reading, text });
    text.addEventListener("click", ({ target }) => {
      const number = Number(target.closest("mark")?.dataset.marks.split(" ")[0]);
      const match = reading.matches.find((match) => match.number === number);
      if (match) this.choose(match);
    });
  }

  get current() {
    const [start, end] = ["start", "end"].map((name) => Number(state().get(name)));
    const found = this.reading.matches.filter((match) => match.start === start && match.end === end);
    // Matches within one entity share their positions.
    return found.includes(this.chosen) ? this.chosen : found[0];
  }

  neighbour(way) {
    const { matches, previous, next } = this.reading;
    const position = Number(state().get("start"));
    const following = matches.filter((match) => match.start < position).length;
    const place = this.current ? matches.indexOf(this.current) + way : following + Math.min(way, 0);
    return matches[place] ?? (way < 0 ? previous : next);
  }

  move(way) {
    const match = this.neighbour(way);
    if (this.reading.matches.includes(match)) this.choose(match);
    else if (match) go(placeLink(match));
  }

  choose(match) {
    this.chosen = match;
    history.replaceState(null, "", placeLink(match));
    this.show();
    announce(`${this.count.textContent}, ${match.citation}`);
  }

  show() {
    const { current, reading, text } = this;
    const marks = current ? [...text.querySelectorAll(`mark[data-marks~="${current.number}"]`)] : [];
    for (const mark of text.querySelectorAll("mark.current")) mark.classList.remove("current");
    for (const mark of marks) mark.classList.add("current");
    this.where.textContent = current?.citation ?? reading.title;
    this.count.textContent = `${current?.number ? `${figure(current.number)} of ` : ""}${figure(reading.total)} in this text`;
    this.buttons.forEach((button, index) => (button.disabled = !this.neighbour(index ? 1 : -1)));
    const target = marks[0] ?? text.querySelector(`[data-start="${Number(state().get("start"))}"]`);
    target?.closest("details")?.setAttribute("open", "");
    target?.scrollIntoView({ block: marks[0] ? "center" : "start" });
  }
}

function toolbar(matches) {
  const hasSubject = state().has("q") || state().has("query");
  const onchange = ({ target }) => go(link({ source: target.checked }));
  return h(
    "div",
    { class: "toolbar small" },
    h(
      "a",
      { id: "back", href: link(NOT_READING), "aria-keyshortcuts": "Escape" },
      hasSubject ? "← Results" : "← Corpus",
    ),
    matches.where,
    hasSubject && h("span", { class: "group" }, matches.buttons[0], matches.count, matches.buttons[1]),
    h(
      "label",
      { class: "group" },
      h("input", {
        id: "source",
        type: "checkbox",
        role: "switch",
        checked: state().has("source"),
        onchange,
      }),
      "XML source",
    ),
  );
}

function listenToKeys(matches, signal) {
  const onKey = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (["n", "N", "ArrowRight"].includes(event.key)) matches.move(1);
    else if (["p", "P", "ArrowLeft"].includes(event.key)) matches.move(-1);
    else if (event.key === "Escape") go(link(NOT_READING));
    else return;
    event.preventDefault();
  };
  addEventListener("keydown", onKey, { signal });
}

export async function readingView(signal) {
  const place = Object.fromEntries(only(Object.keys(NOT_READING)));
  const [reading, sections] = await Promise.all([
    get("read", changed(subject(), { ...place, "each-word": state().get("view") === "passages" }), signal),
    get("contents", only(["document"]), signal),
  ]);
  const text = place.source ? setSource(reading.markup) : setText(reading.markup);
  const matches = new Matches(reading, text);
  const header = h(
    "header",
    {},
    h("h1", { dir: "auto" }, reading.title),
    h("p", { class: "quiet", dir: "auto" }, reading.author),
  );
  const page = h(
    "article",
    { class: place.source ? "page as-source" : "page" },
    header,
    reading.part > 0 && partLinks(reading, "top"),
    text,
    partLinks(reading, "bottom"),
  );
  const table = contents(sections, reading, Number(place.start ?? reading.start));
  const shown = () => {
    table.scrollTop = (table.querySelector("[aria-current]")?.offsetTop ?? 0) - table.clientHeight / 2;
    matches.show();
    listenToKeys(matches, signal);
  };
  return {
    title: matches.current?.citation ?? reading.title,
    content: [toolbar(matches), h("div", { class: "reading" }, table, page)],
    shown,
  };
}
