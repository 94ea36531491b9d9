// The whole state of the page is in its address, under the names that the API uses.

/** The parameters that say what counts as a match. */
export const MATCHING = [
  "q",
  "word",
  "case-sensitive",
  "ignore-accents",
  "same",
  "paratext",
  "reading",
  "literal",
  "in",
  "not-in",
  "docs",
  "regex",
  "fuzzy",
  "stem",
  "near",
  "distance",
  "not-form",
  "key",
  "value",
  "sample",
  "seed",
];
export const QUERYING = ["query", "lang", "unchecked"];
/** A link that closes the reading view. */
export const NOT_READING = { document: null, start: null, end: null, part: null, source: null };

export const state = () => new URLSearchParams(location.search);

/** A copy with changes. A list gives a parameter several values; an empty value removes it. */
export function changed(parameters, changes) {
  const result = new URLSearchParams(parameters);
  for (const [name, values] of Object.entries(changes)) {
    result.delete(name);
    for (const value of [values].flat()) {
      if (value !== false && value != null && value !== "") result.append(name, value);
    }
  }
  return result;
}

/** A link to the concordance of the matches for which a key has a value, which may be empty. */
export function rowLink(key, value) {
  const parameters = changed(state(), { view: null, page: null, key });
  parameters.set("value", value);
  return `?${parameters}`;
}

/** These parameters of the address. */
export const only = (names) => new URLSearchParams([...state()].filter(([name]) => names.includes(name)));

/** The search or the query whose matches are shown. */
export const subject = () => only(state().has("query") ? QUERYING : MATCHING);

export const link = (changes, from = state()) => `?${changed(from, changes)}`;

/** A link to a place in a document. It keeps the way back to the results. */
export const placeLink = ({ document, start, end }) => link({ document, start, end, part: null });

export function go(address) {
  history.replaceState({ scroll: scrollY }, "");
  if (address !== location.search) history.pushState(null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}

/** The controls of a form as changes to the address. */
export function formValues(form) {
  const controls = [...form.elements].filter((control) => control.name);
  const value = (control) =>
    !control.disabled && (control.type === "checkbox" ? control.checked : control.value);
  return Object.fromEntries(controls.map((control) => [control.name, value(control)]));
}

export function showInForm(form) {
  const now = state();
  for (const control of [...form.elements].filter((control) => control.name)) {
    if (control.type === "checkbox") control.checked = now.get(control.name) === "true";
    else control.value = now.get(control.name) ?? "";
  }
}
