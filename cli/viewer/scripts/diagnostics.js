// Errors and warnings, drawn at their place in the query.

import { h } from "./dom.js";

/** The text before a diagnostic's span, in it, and after it. Spans count bytes of UTF-8. */
export function cut({ source, span }) {
  const bytes = new TextEncoder().encode(source);
  const part = (start, end) => new TextDecoder().decode(bytes.subarray(start, end));
  return [part(0, span.start), part(span.start, span.end), part(span.end)];
}

/** Messages quote code between backticks. */
function sentence(text) {
  const parts = text.replace(/^\p{Ll}/u, (first) => first.toUpperCase()).split("`");
  return parts.map((part, index) => (index % 2 ? h("code", {}, part) : part));
}

export function diagnostic(details, kind = "error") {
  const [before, place, after] = details.span ? cut(details) : [];
  return h(
    "div",
    { class: `diagnostic ${kind}`, role: kind === "error" ? "alert" : "note" },
    h("p", {}, kind === "warning" && "Warning: ", sentence(details.message)),
    details.span && h("pre", {}, before, h("mark", {}, place || "\u00A0"), after),
    details.hints.map((hint) => h("p", { class: "quiet" }, sentence(hint))),
  );
}

export const warnings = (all = []) => all.map((warning) => diagnostic(warning, "warning"));
