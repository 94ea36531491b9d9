// Sets a part of a document as text, or as source. Its markup only chooses among our own elements and classes.

import { direction, h } from "./dom.js";

const byName = (groups) =>
  new Map(Object.entries(groups).flatMap(([role, names]) => names.split(" ").map((name) => [name, role])));

/** What the elements of the built-in vocabularies look like. */
const ROLES = byName({
  paragraph: "p ab para simpara trailer closer opener TextBlock TextRegion",
  heading: "head h1 h2 h3 h4 h5 h6 bridgehead titlePart article-title",
  speech: "sp speech",
  speaker: "speaker",
  stanza: "lg verse-group",
  verse: "l verse-line TextLine",
  direction: "stage",
  quotation: "blockquote disp-quote epigraph",
  item: "item castItem li listitem list-item sense dd",
  row: "row tr",
  entry: "entry entryFree",
  italic: "hi emph foreign title term mentioned i em cite emphasis italic gram pos gen usg",
  bold: "b strong bold orth role th dt",
  capitals: "sc label",
  raised: "sup superscript",
  lowered: "sub subscript",
  struck: "del",
  supplied: "supplied",
  gap: "gap",
  header: "teiHeader standOff facsimile info Description Metadata",
});

const RENDITIONS = [
  [/\bsup/i, "raised"],
  [/\bsub/i, "lowered"],
  [/ital|^#?it?$/i, "italic"],
  [/bold|^#?b$/i, "bold"],
  [/small.?caps|^#?sc$/i, "capitals"],
  [/initial|drop.?cap/i, ""],
];

/** A longer note would leave its place far behind in the margin. */
const MAX_MARGIN_NOTE = 700;

function highlighted({ text, marks }) {
  return marks ? h("mark", { "data-marks": marks.join(" ") }, text) : document.createTextNode(text);
}

/** Only every fifth line is numbered, as in print. */
function lineNumber(number) {
  const last = number?.match(/\d+$/)?.[0];
  return last % 5 === 0 ? last : null;
}

class Typesetter {
  root = h("div", { class: "text" });
  open = [{ node: this.root, name: "" }];
  notes = [];
  /** The last step closed an element that separates words. */
  needsSpace = false;
  /** The last step closed an element that stands within a word. */
  joins = false;

  get parent() {
    return this.open.at(-1);
  }

  start(step) {
    const { name, attributes, class: kind } = step;
    if (this.needsSpace && kind === "space" && name !== "pc") this.parent.node.append(" ");
    const before = this.parent.node.lastChild;
    const last = before?.matches?.("mark") ? before.firstChild : before;
    if (kind === "join" && last?.data) last.data = last.data.trimEnd();
    const node = this.element(step);
    const language = attributes["xml:lang"] ?? attributes.lang;
    if (language) node.lang = language;
    node.dataset.start = step.start;
    if (kind !== "skip") this.parent.node.append(node);
    const isAside = kind === "jump" || this.parent.isAside;
    this.open.push({ node, name, kind, isAside });
    this.needsSpace = false;
  }

  element({ name, attributes, class: kind }) {
    const [role, { node: parent, name: parentName, isAside }] = [ROLES.get(name), this.parent];
    const isInText =
      parent.matches("span, .paragraph, .verse, .heading, .speaker") ||
      [...parent.childNodes].slice(-2).some((node) => node.data?.trim());
    if (
      role === "header" ||
      (name === "head" && parentName === "html") ||
      (name === "header" && parentName === "osisText")
    ) {
      return h("details", {}, h("summary", {}, name === "standOff" ? "Further data" : "About this file"));
    }
    if (name === "pb")
      return h("span", {
        class: isInText && "page-break",
        "data-number": attributes.n && `p. ${attributes.n.replace(/^.*p\.\s*/, "")}`,
      });
    if (name === "br") return h("br");
    if (name === "lb")
      return h("span", { "data-number": !isAside && lineNumber(attributes.n) }, kind === "space" && " ");
    if (role === "direction") return h(isInText ? "span" : "div", { class: role });
    if (role === "verse")
      return h("div", { class: role, "data-number": !isAside && lineNumber(attributes.n) });
    if (kind === "jump") return this.note(name, role, isInText || parent.matches(".stanza, .speech"));
    if (kind === "hard" && (role === "heading" || name === "title") && !parent.closest("details")) {
      return h("div", { class: "heading", role: "heading", "aria-level": 2 });
    }
    const rendition = attributes.rend ?? attributes.rendition ?? "";
    const look =
      kind === "hard" ? role : (RENDITIONS.find(([pattern]) => pattern.test(rendition))?.[1] ?? role);
    return h(kind === "hard" ? "div" : "span", { class: look });
  }

  note(name, role, hasPlace) {
    const mark = h("span", { class: "note-mark" });
    const note = h("span", { class: role === "struck" ? "note struck" : "note", role: "note" });
    this.parent.node.append(mark);
    this.notes.push({ mark, note, name, hasPlace });
    return note;
  }

  end() {
    const { kind } = this.open.pop();
    [this.needsSpace, this.joins] = [kind === "space", kind === "join"];
  }

  text(step) {
    if (this.needsSpace && /^[\p{L}\p{N}]/u.test(step.text)) this.parent.node.append(" ");
    this.parent.node.append(highlighted(this.joins ? { ...step, text: step.text.trimStart() } : step));
    [this.needsSpace, this.joins] = [false, false];
  }

  finish() {
    let number = 0;
    for (const { mark, note, name, hasPlace } of this.notes) {
      const length = note.textContent.trim().length;
      const isNumbered = length > 0 && hasPlace;
      if (isNumbered) mark.dataset.label = ++number;
      note.dataset.label = [isNumbered && number, !/note$|^fn$/.test(name) && name].filter(Boolean).join(" ");
      note.classList.toggle("apart", !hasPlace || length > MAX_MARGIN_NOTE);
      note.hidden = length === 0;
    }
    for (const block of this.root.querySelectorAll(".paragraph, .verse, .heading, .speaker, .item, .entry")) {
      if (/\p{L}/u.test(block.textContent)) block.dir = direction(block.textContent);
    }
    return this.root;
  }
}

export function setText(markup) {
  const typesetter = new Typesetter();
  for (const step of markup) typesetter[step.kind]?.(step);
  return typesetter.finish();
}

export function setSource(markup) {
  const tags = ({ text }) =>
    text.split(/(<[^>]*>)/).map((part, index) => (index % 2 ? h("span", { class: "tag" }, part) : part));
  return h(
    "pre",
    { class: "source" },
    markup.map((step) => (step.marks ? highlighted(step) : tags(step))),
  );
}
