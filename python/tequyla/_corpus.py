"""An index, and all that can be asked of it."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _native, _options
from ._calls import Question, calling, change
from ._errors import RequestError, error_of, refusals_raised
from ._options import request_of
from ._progress import Progress
from ._records import Record
from ._results import Items, Matches, Table

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULT_FOLDER = ".tequyla"


def index(
    paths: _options.Paths,
    into: _options.Path = _DEFAULT_FOLDER,
    *,
    progress: Progress = None,
    **options: Unpack[_options.Update],
) -> Corpus:
    """Indexes what is new or changed in `paths`, and opens the whole index.

    Long calls show their progress on a terminal or in a notebook. `progress` turns that on or off,
    or is a function that is called with the bytes done and their total.
    """
    change(Path(into).absolute(), "update", request_of(options, paths=paths), progress)
    return Corpus(into, progress=progress)


def open(folder: _options.Path = _DEFAULT_FOLDER, *, progress: Progress = None) -> Corpus:
    """Opens an index. One from an older release is upgraded first."""
    return Corpus(folder, progress=progress)


def rebuild(
    folder: _options.Path = _DEFAULT_FOLDER,
    *,
    progress: Progress = None,
    **options: Unpack[_options.Build],
) -> Corpus:
    """Makes an index again from its stored sources, even one that no longer opens."""
    change(Path(folder).absolute(), "rebuild", request_of(options), progress)
    return Corpus(folder, progress=progress)


def verify(folder: _options.Path = _DEFAULT_FOLDER, *, progress: Progress = None) -> list[str]:
    """A sentence for each fault in the index; none if it is sound."""
    return list(change(Path(folder).absolute(), "verify", {}, progress)["faults"])


def profile(name: _options.Path) -> str:
    """The file of a built-in profile, such as `"tei"`, or of your own once it has been checked."""
    with refusals_raised():
        return _native.profile(os.fsdecode(name))


class Corpus:
    """An open index. Each question goes to its latest state, and a result keeps to that state."""

    def __init__(
        self, folder: _options.Path = _DEFAULT_FOLDER, *, progress: Progress = None
    ) -> None:
        self.folder = Path(folder).absolute()
        self._progress = progress
        with calling(progress) as tick:
            self._snapshot = _native.Snapshot.open(self.folder, tick)

    def __repr__(self) -> str:
        return f"tequyla.open({str(self.folder)!r})"

    def search(self, pattern: str, **options: Unpack[_options.Search]) -> Matches:
        """The matches of a pattern, or with `cqp=True` of a token query."""
        _refuse_paging(options)
        return Matches(self._question(options, q=pattern))

    def query(self, text: str, **options: Unpack[_options.Query]) -> Items:
        """The result of a query. It is checked at once, and run when it is looked at."""
        _refuse_paging(options)
        return Items(self._question(options, q=text))

    def documents(self, **options: Unpack[_options.Documents]) -> Table:
        """The documents, or with `texts=True` the texts in them, each with its fields."""
        answer = self._question(options).ask("documents")
        names = ("name", "title", "author", "date", "words", *answer["fields"])
        return _table(answer, names, rows="documents")

    def freq(
        self, pattern: str = "", *, by: _options.Names = "form", **options: Unpack[_options.Freq]
    ) -> Table:
        """The matches, or all words, counted by one key or by two."""
        keys = [by] if isinstance(by, str) else list(by)
        if len(keys) not in (1, 2):
            raise RequestError(f"`by` takes one key or two, not {len(keys)}")
        then_by = keys[1] if len(keys) == 2 else None
        answer = self._question(options, q=pattern, by=keys[0], then_by=then_by).ask("freq")
        return _table(answer, ("key", "count", "per_million", "words"))

    def collocates(self, pattern: str, **options: Unpack[_options.Collocates]) -> Table:
        """The words that stand near the matches."""
        answer = self._question(options, q=pattern).ask("collocates")
        measures = ("log_likelihood", "mutual_information", "log_dice")
        return _table(answer, ("word", "frequency", "corpus_frequency", *measures))

    def keywords(self, **options: Unpack[_options.Keywords]) -> Table:
        """The words that mark one part of the corpus off from another, or from the rest."""
        counts = ("count", "per_million", "against_count", "against_per_million")
        answer = self._question(options).ask("keywords")
        return _table(answer, ("word", *counts, "log_likelihood", "log_ratio"))

    def ngrams(self, pattern: str = "", **options: Unpack[_options.Ngrams]) -> Table:
        """The most frequent runs of words, or of those that hold a match."""
        answer = self._question(options, q=pattern).ask("ngrams")
        return _table(answer, ("ngram", "count", "per_million", "words"))

    def rank(
        self, words: str, *, limit: int | None = 10, **options: Unpack[_options.Matching]
    ) -> Table:
        """The passages that best fit some words."""
        answer = self._question(options, q=words, limit=limit).ask("rank")
        for row in answer["rows"]:
            row["highlights"] = [(it["start"], it["end"]) for it in row["highlights"]]
        return _table(answer, ("score", "document", "citation", "text", "highlights", "matches"))

    def passages(
        self,
        document: str,
        start: int | None = None,
        end: int | None = None,
        *,
        at: str | None = None,
    ) -> Table:
        """The passages of a document: all, those at a match's positions, or those at a citation."""
        answer = self._question({}, document=document, start=start, end=end, at=at).ask("show")
        for row in answer["passages"]:
            row["marked"] = (row["marked"]["start"], row["marked"]["end"])
        return _table(answer, ("citation", "note", "text", "marked"), rows="passages")

    def source(
        self,
        document: str,
        start: int | None = None,
        end: int | None = None,
        *,
        at: str | None = None,
    ) -> str | bytes:
        """The XML at some positions or at a citation; with neither, the bytes of the file."""
        place = {"start": start, "end": end, "at": at}
        answer = self._question(place, document=document, source=True).ask("show")
        return bytes(answer["file"]) if "file" in answer else str(answer["source"])

    def stats(self, *, forms: bool = False) -> Record:
        """The sizes of the corpus and of its index."""
        return Record(self._question({}, forms=forms).ask("stats"))

    def schema(self, element: str | None = None, **options: Unpack[_options.Schema]) -> Table:
        """The elements, each with its type."""
        return _table(self._question(options, element=element).ask("schema"), (), rows="elements")

    def validate(self, documents: _options.Names = ()) -> Record:
        """How many documents are valid by their DTDs, and the faults of the others."""
        return Record(self._question({}, documents=documents).ask("validate"))

    def profile(self, *, suggest: bool = False) -> str:
        """The file of the index's profile, or of one that mends what that probably misreads."""
        return str(self._question({}).ask("suggest-profile" if suggest else "profile")["file"])

    def views(self) -> Table:
        """The views that the index keeps."""
        answer = self._question({}).ask("views")
        return _table(answer, ("name", "lang", "definition", "uses"), rows="views")

    def view(self, name: str) -> Record:
        """One view, with its definition and its DTD."""
        (view,) = self._question({}, name=name, dtd=True).ask("views")["views"]
        if view.get("error"):
            raise error_of("request", view["error"])
        return Record(view)

    def add_view(
        self, name: str, text: str, *, lang: _options.Language = "tequyla", replace: bool = False
    ) -> None:
        """Keeps a query under a name, for `document("NAME")`."""
        self._change("add-view", {}, name=name, q=text, lang=lang, replace=replace)

    def remove_view(self, name: str) -> None:
        """Drops a view."""
        self._change("remove-view", {}, name=name)

    def update(self, paths: _options.Paths = (), **options: Unpack[_options.Update]) -> Record:
        """Indexes what has changed in `paths`, or in all that was ever indexed, and counts it."""
        return Record(self._change("update", options, paths=paths))

    def remove(self, documents: _options.Paths) -> Record:
        """Drops documents from the index. Their files are left alone."""
        return Record(self._change("remove", {}, documents=documents))

    def _question(self, options: Mapping[str, object], **more: object) -> Question:
        request = request_of(options, **more)
        with calling(self._progress) as tick:
            self._snapshot = self._snapshot.latest(tick)
        return Question(self._snapshot, request, self._progress)

    def _change(self, job: str, options: Mapping[str, object], **more: object) -> Any:
        return change(self.folder, job, request_of(options, **more), self._progress)


def _table(answer: dict[str, Any], columns: Sequence[str], rows: str = "rows") -> Table:
    names = tuple(dict.fromkeys(columns))
    return Table([Record(row, names) for row in answer.pop(rows)], answer, names)


def _refuse_paging(options: Mapping[str, object]) -> None:
    for name in ("limit", "offset", "count"):
        if name in options:
            hint = "`len(found)` counts, and `found[20:40]` reads a page"
            raise RequestError(f"there is no option `{name}` here", [hint])
