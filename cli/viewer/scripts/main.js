// Chooses the view that the address calls for, and keeps links within the page.

import { QUERYING, MATCHING, go, link, only, state } from "./address.js";
import { Refusal } from "./api.js";
import { diagnostic } from "./diagnostics.js";
import { announce, fill } from "./dom.js";
import { queryView, showQueryForm } from "./query.js";
import { readingView } from "./reading.js";
import { resultsView } from "./results.js";
import { showSchema } from "./schema.js";
import { showSearchForm } from "./search-form.js";
import { welcomeView } from "./welcome.js";

const main = document.getElementById("view");
let pending = new AbortController();

function showFrame(isQuery, isReading) {
  showSearchForm(!isQuery && !isReading);
  showQueryForm(isQuery && !isReading);
  showSchema(isQuery && !isReading);
  document.body.classList.toggle("querying", isQuery && !isReading);
  const [current, other] = (isQuery ? ["query-tab", "search-tab"] : ["search-tab", "query-tab"]).map((id) =>
    document.getElementById(id),
  );
  current.href = link({ tab: isQuery && "query" }, only(isQuery ? QUERYING : MATCHING));
  current.setAttribute("aria-current", "page");
  other.removeAttribute("aria-current");
}

/** A view gives `{title, content}`, and perhaps `shown`, which is called once the content is in the page. */
async function render() {
  pending.abort();
  const { signal } = (pending = new AbortController());
  const now = state();
  const [isQuery, isReading] = [now.get("tab") === "query" || now.has("query"), now.has("document")];
  const view = isReading ? readingView : isQuery ? queryView : now.has("q") ? resultsView : welcomeView;
  main.setAttribute("aria-busy", "true");
  const shown = await view(signal).catch((error) => ({
    title: "Error",
    content: diagnostic(error instanceof Refusal ? error.diagnostic : { message: String(error), hints: [] }),
  }));
  if (signal.aborted) return;
  const focused = main.contains(document.activeElement) && document.activeElement;
  showFrame(isQuery, isReading);
  fill(main, shown.content);
  main.setAttribute("aria-busy", "false");
  document.title = [shown.title, "Tequyla"].filter(Boolean).join(" · ");
  announce(shown.title ?? "");
  if (focused) (document.getElementById(focused.id) ?? main).focus({ preventScroll: true });
  scrollTo(0, history.state?.scroll ?? 0);
  shown.shown?.();
}

addEventListener("click", (event) => {
  const anchor = event.target.closest("a");
  const address = anchor?.getAttribute("href");
  if (address === "#view") main.focus();
  else if (address?.startsWith("?") && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey))
    go(address);
  else return;
  event.preventDefault();
});

history.scrollRestoration = "manual";
addEventListener("popstate", render);
render();
