// The page's only way to the server.

/** A request that the server refused. */
export class Refusal extends Error {
  constructor(diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

export async function get(route, parameters = {}, signal = undefined) {
  let response;
  try {
    response = await fetch(`api/${route}?${new URLSearchParams(parameters)}`, { signal });
  } catch (error) {
    if (signal?.aborted) throw error;
    throw new Refusal({
      message: "The server does not answer.",
      hints: ["is `tequyla serve` still running?"],
    });
  }
  if (response.ok) return response.json();
  throw new Refusal(
    await response.json().catch(() => ({ message: `The server answered ${response.status}.`, hints: [] })),
  );
}

let corpus;

/** What the corpus holds. It is asked for once, unless `fresh`. */
export function getCorpus(fresh = false) {
  if (fresh || !corpus) {
    corpus = get("corpus");
    corpus.catch(() => (corpus = undefined));
  }
  return corpus;
}
