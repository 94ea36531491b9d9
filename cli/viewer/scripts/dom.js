// Builds the page. Strings only ever become text nodes and attribute values, never markup.

/** An element. An attribute that is false, null or undefined is left out; `onclick` and its like are listeners. */
export function h(name, attributes = {}, ...children) {
  const element = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element.addEventListener(key.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  fill(element, children);
  return element;
}

/** Replaces the content. Lists may nest, and gaps in them are passed over. */
export function fill(element, children) {
  element.replaceChildren();
  for (const child of [children].flat(Infinity)) {
    if (child !== false && child != null) element.append(child);
  }
}

export const figure = (number, digits = 0) =>
  number.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

export const counted = (count, one, many = `${one}s`) => `${figure(count)} ${count === 1 ? one : many}`;

const RIGHT_TO_LEFT = /[\u0590-\u08FF\uFB1D-\uFDFF\uFE70-\uFEFC\u{10800}-\u{10FFF}\u{1E800}-\u{1EFFF}]/u;

/** The direction of most of its letters. */
export function direction(text) {
  const letters = text.slice(0, 4000).match(/\p{L}/gu) ?? [];
  return 2 * letters.filter((letter) => RIGHT_TO_LEFT.test(letter)).length > letters.length ? "rtl" : "ltr";
}

/** Text with some ranges of its characters marked. `mark` makes the element for each, given its place among them. */
export function marking(text, ranges, mark = (part) => h("mark", {}, part)) {
  const characters = [...text];
  const part = (start, end) => characters.slice(start, end).join("");
  const parts = ranges.map(({ start, end }, at) => [
    part(ranges[at - 1]?.end ?? 0, start),
    mark(part(start, end), at),
  ]);
  return [parts, part(ranges.at(-1)?.end ?? 0)];
}

/** Each column is `[heading, cell of a row, class]`. */
export function table(columns, rows) {
  const head = h(
    "tr",
    {},
    columns.map(([heading, , kind]) => h("th", { scope: "col", class: kind }, heading)),
  );
  const body = rows.map((row) =>
    h(
      "tr",
      {},
      columns.map(([, cell, kind]) => h("td", { class: kind }, cell(row))),
    ),
  );
  return h("table", {}, h("thead", {}, head), h("tbody", {}, body));
}

/** Tells a screen reader what has changed. */
export function announce(text) {
  document.getElementById("announcer").textContent = text;
}
