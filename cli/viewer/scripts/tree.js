// The result of a query as a tree that folds.

import { placeLink } from "./address.js";
import { h } from "./dom.js";

const PREVIEW = 90;
/** So many children are drawn at a time. */
const BATCH = 200;
const ENTITIES = { lt: "<", gt: ">", amp: "&", quot: '"', "#9": "\t", "#10": "\n", "#13": "\r" };

const unescaped = (text) => text.replace(/&(#?\w+);/g, (whole, name) => ENTITIES[name] ?? whole);

/** Reads the server's own XML, which escapes every bracket in text, and may be cut short. */
function parse(xml) {
  const open = [{ children: [] }];
  for (const [token] of xml.matchAll(/<[^>]*>|[^<]+/g)) {
    if (token.startsWith("</")) open.pop();
    else if (!token.startsWith("<")) open.at(-1).children.push(unescaped(token));
    else {
      const [, name, attributes] = token.match(/^<([^\s/>]+)(.*?)\/?>$/s);
      const element = {
        name,
        attributes: unescaped(attributes.replace(/ xmlns(:\S+)?="[^"]*"/g, "")),
        children: [],
      };
      open.at(-1).children.push(element);
      if (!token.endsWith("/>")) open.push(element);
    }
  }
  return open[0].children[0];
}

const isText = (node) => typeof node === "string";

const isMatchPoint = (node) =>
  node.name === "ttx:matchpoint" && node.children.length === 4 && !node.children.some(isText);

function preview(element) {
  let text = "";
  for (const waiting = [element]; waiting.length > 0 && text.length < PREVIEW;) {
    const node = waiting.pop();
    if (isText(node)) text = (text + node).replace(/\s+/g, " ");
    else if (isMatchPoint(node)) waiting.push(" ", node.children[0].children[0] ?? "");
    else {
      const gap = node.children.some(isText) ? [] : [" "];
      waiting.push(
        ...node.children
          .slice(0, PREVIEW)
          .flatMap((child) => [child, ...gap])
          .reverse(),
      );
    }
  }
  return text.length < PREVIEW ? text : `${text.slice(0, PREVIEW)}…`;
}

function drawAll(nodes, isOpen) {
  const onclick = ({ target }) => target.replaceWith(h("div", {}, drawAll(nodes.slice(BATCH), false)));
  return [
    nodes.slice(0, BATCH).map((node) => draw(node, isOpen)),
    nodes.length > BATCH && h("button", { onclick }, `${nodes.length - BATCH} more`),
  ];
}

function draw(node, isOpen) {
  if (isText(node)) return h("div", { dir: "auto" }, node);
  const tag = (end) =>
    h("span", { class: "tag" }, `<${node.name}`, h("span", { class: "attribute" }, node.attributes), end);
  const children = node.children.filter((child) => !isText(child) || child.trim());
  if (isMatchPoint(node)) {
    const [document, start, end] = children.map((field) => field.children[0]);
    if (document)
      return h(
        "div",
        {},
        h("a", { href: placeLink({ document, start, end }) }, `Match in ${document}, at ${start}`),
      );
  }
  if (children.length === 0) return h("div", {}, tag("/>"));
  if (children.every(isText))
    return h("div", {}, tag(">"), h("bdi", {}, children), h("span", { class: "tag" }, `</${node.name}>`));
  // The children are drawn when they are first unfolded.
  const unfold = () =>
    details.children.length === 1 &&
    details.append(h("div", {}, drawAll(children, isOpen && children.length === 1)));
  const details = h(
    "details",
    { open: isOpen, ontoggle: unfold },
    h("summary", {}, tag(">"), h("bdi", { class: "preview quiet" }, ` ${preview(node)}`)),
  );
  return details;
}

function item(shown, isAlone) {
  if (shown.kind === "match") return h("a", { href: placeLink(shown) }, `${shown.citation}: ${shown.match}`);
  return [
    shown.document && h("a", { class: "open small", href: placeLink(shown) }, "Read in place"),
    shown.kind === "element"
      ? draw(parse(shown.xml) ?? shown.xml, isAlone)
      : h("bdi", {}, shown.text || "\u00A0"),
    shown.truncated &&
      h("p", { class: "small quiet" }, "Only the beginning is shown; the command line prints all of it."),
  ];
}

export const forest = (items) =>
  h(
    "ol",
    { class: "forest", "aria-label": "Results" },
    items.map((shown) => h("li", {}, item(shown, items.length === 1))),
  );
