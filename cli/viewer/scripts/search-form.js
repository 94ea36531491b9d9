// The search box, its options, and the completion of words.

import { formValues, go, link, only, showInForm, state } from "./address.js";
import { get, getCorpus } from "./api.js";
import { figure, fill, h } from "./dom.js";

const LAST_WORD = /[\p{L}\p{M}\p{N}]{2,}$/u;
const TYPING_PAUSE_MS = 90;

const form = document.getElementById("search-form");
const box = form.elements.q;
const list = document.getElementById("completions");
const more = document.getElementById("more-options");
let pending = new AbortController();
let selected = -1;

export function showSearchForm(isShown) {
  form.hidden = !isShown;
  close();
  if (!isShown) return;
  showInForm(form);
  more.open ||= [...more.querySelectorAll("[name]")].some((control) => state().has(control.name));
  if (!state().has("q") && document.activeElement === document.body) box.focus({ preventScroll: true });
  getCorpus().then(offerElements, () => {});
}

function offerElements({ elements }) {
  const common = elements.toSorted((one, other) => other.count - one.count);
  fill(
    document.getElementById("elements"),
    common.map(({ name, count }) => h("option", { value: name }, `${name} (${figure(count)})`)),
  );
}

function close() {
  pending.abort();
  offer([]);
}

function offer(words) {
  const option = ({ word, count }, index) =>
    h(
      "li",
      { role: "option", id: `completion-${index}`, "data-word": word },
      h("bdi", {}, word),
      h("span", { class: "small quiet" }, figure(count)),
    );
  fill(list, words.map(option));
  list.hidden = words.length === 0;
  box.setAttribute("aria-expanded", String(!list.hidden));
  select(-1);
}

function select(index) {
  selected = index;
  [...list.children].forEach((option, at) => option.setAttribute("aria-selected", String(at === index)));
  box.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
}

function accept(option) {
  box.value = box.value.replace(LAST_WORD, () => option.dataset.word);
  form.requestSubmit();
}

box.addEventListener("input", async () => {
  close();
  const { signal } = (pending = new AbortController());
  const [prefix] = box.value.match(LAST_WORD) ?? [];
  await new Promise((resume) => setTimeout(resume, TYPING_PAUSE_MS));
  if (!prefix || signal.aborted) return;
  const parameters = { prefix, "ignore-accents": form.elements["ignore-accents"].checked };
  // Completion is a courtesy; the search itself will report any trouble.
  const answer = await get("words", parameters, signal).catch(() => null);
  if (answer && !signal.aborted) offer(answer.words);
});

box.addEventListener("keydown", (event) => {
  const stops = list.children.length + 1;
  if (list.hidden || event.isComposing) return;
  if (event.key === "ArrowDown") select(((selected + 2) % stops) - 1);
  else if (event.key === "ArrowUp") select(((selected + stops) % stops) - 1);
  else if (event.key === "Escape") close();
  else if (event.key === "Enter" && selected >= 0) accept(list.children[selected]);
  else return;
  event.preventDefault();
});

box.addEventListener("blur", close);

list.addEventListener("mousedown", (event) => {
  event.preventDefault();
  const option = event.target.closest("li");
  if (option) accept(option);
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  close();
  const values = formValues(form);
  go(link({ ...values, distance: values.near && values.distance }, only(["view", "sort", "by"])));
});

form.addEventListener("change", ({ target }) => {
  // A pattern is of one kind only.
  const kinds = ["regex", "fuzzy", "stem"].map((name) => form.elements[name]);
  for (const other of kinds.includes(target) ? kinds.filter((kind) => kind !== target) : []) {
    other.type === "checkbox" ? (other.checked = false) : (other.value = "");
  }
  if (box.value && target.matches("select, [type=checkbox]")) form.requestSubmit();
});
