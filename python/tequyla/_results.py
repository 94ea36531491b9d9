"""Answers as sequences. Matches and items are read only when they are looked at."""

from __future__ import annotations

import json
import operator
import sys
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, overload

from . import _display
from ._calls import Question
from ._errors import RequestError, keyword_of
from ._records import OPTIONAL_IN_MATCH, Record

if TYPE_CHECKING:
    from pandas import DataFrame

_FIRST_PAGE = 256
_LARGEST_PAGE = 1 << 18


class _Rows(Sequence[Record]):
    @abstractmethod
    def _page(self, offset: int, limit: int) -> list[Record]: ...

    @overload
    def __getitem__(self, place: int) -> Record: ...
    @overload
    def __getitem__(self, place: slice) -> Table: ...
    def __getitem__(self, place: int | slice) -> Record | Table:
        if isinstance(place, slice):
            # Counting the items of a query means running all of it.
            ends = (place.start or 0, place.stop, place.step or 1)
            needs_total = any(end is None or end < 0 for end in ends)
            places = range(len(self) if needs_total else sys.maxsize)[place]
            if not places:
                return Table([])
            first, last = sorted((places[0], places[-1]))
            return Table(self._page(first, last - first + 1)[:: places.step])
        offset = operator.index(place)
        offset += len(self) if offset < 0 else 0
        page = self._page(offset, 1) if 0 <= offset < sys.maxsize else []
        if not page:
            raise IndexError(f"there is no result {place} among {len(self)}")
        return page[0]

    def __iter__(self) -> Iterator[Record]:
        # A query starts anew for each page, so the pages grow.
        offset, limit = 0, _FIRST_PAGE
        while True:
            page = self._page(offset, limit)
            yield from page
            if len(page) < limit:
                return
            offset, limit = offset + limit, min(4 * limit, _LARGEST_PAGE)

    def __reversed__(self) -> Iterator[Record]:
        return reversed(self._page(0, len(self)))

    def _foot(self) -> list[str]:
        return [_display.how_many(len(self), "rows")]

    def __repr__(self) -> str:
        return _display.as_text(self._page(0, _display.ROWS_SHOWN), self._foot())

    def _repr_html_(self) -> str:
        return _display.as_html(self._page(0, _display.ROWS_SHOWN), self._foot())


class Table(_Rows):
    """Rows that have been read: a list of counts, or a slice of any result.

    `summary` holds what the answer says of the whole, such as its `total`.
    """

    def __init__(
        self,
        rows: Sequence[Record],
        summary: Mapping[str, Any] | None = None,
        columns: Sequence[str] = (),
    ) -> None:
        self._rows = list(rows)
        self._columns = columns
        self.summary = Record(summary or {})

    def __len__(self) -> int:
        return len(self._rows)

    def _page(self, offset: int, limit: int) -> list[Record]:
        return self._rows[offset : offset + limit]

    def to_pandas(self) -> DataFrame:
        """The rows as a DataFrame."""
        from . import _frames

        return _frames.of_rows(self._rows, self._columns)


class Matches(_Rows):
    """The matches of a search. `len` counts them, and a slice reads only its own."""

    def __init__(self, question: Question) -> None:
        self._question = question
        answer = question.ask("search", limit=0)
        self._total: int = answer["total"]
        self.alternatives = [
            Record({**looser, "option": keyword_of(looser["option"])})
            for looser in answer.get("alternatives", [])
        ]
        """The looser searches that find clearly more."""

    def __len__(self) -> int:
        return self._total

    def _page(self, offset: int, limit: int) -> list[Record]:
        matches = self._question.ask("page", offset=offset, limit=limit)["rows"]
        optional = _optional_fields(self._question)
        return [Record(found, optional) for found in matches]

    def _foot(self) -> list[str]:
        looser = map(_display.alternative, self.alternatives)
        return [_display.how_many(len(self), "matches"), *looser]

    def explain(self) -> str:
        """How a token query is sought, as `--explain` prints it."""
        plan = self._question.ask("token-plan")["plan"]
        if plan is None:
            raise RequestError("only a search with `cqp` or `lemma` has a plan")
        return str(plan)

    def to_pandas(self) -> DataFrame:
        """All the matches, a row for each."""
        from . import _frames

        return _frames.of_matches(self._question, "search")


class Items(_Rows):
    """The result of a query. By its `kind`, an item is a `match`, an `element` or a `value`."""

    def __init__(self, question: Question) -> None:
        self._question = question
        question.ask("check")

    @cached_property
    def _total(self) -> int:
        return int(self._question.ask("count-items")["total"])

    def __len__(self) -> int:
        return self._total

    def _page(self, offset: int, limit: int) -> list[Record]:
        items = self._question.ask("items", offset=offset, limit=limit)["rows"]
        for item in items:
            item.pop("truncated", None)
            if item["kind"] == "value" and "number" in item:
                item["number"] = _number(item["number"], item["text"])
        optional = {
            "match": _optional_fields(self._question),
            "element": ("document", "start"),
            "value": ("number",),
        }
        return [Record(item, optional.get(item["kind"], ())) for item in items]

    def _foot(self) -> list[str]:
        return [_display.how_many(len(self), "items")]

    def result_type(self) -> str:
        """The type of the result, as `--check` prints it."""
        return str(self._question.ask("type")["type"])

    def explain(self) -> str:
        """The plan, as `--explain` prints it."""
        return str(self._question.ask("explain")["plan"])

    def to_pandas(self) -> DataFrame:
        """Match points as a search gives them, like elements as rows, or values as columns."""
        from . import _frames

        first = self._page(0, 1)
        if not first:
            return _frames.of_rows([])
        if first[0].kind == "match":
            return _frames.of_matches(self._question, "items")
        if first[0].kind == "element":
            lines = self._question.ask("rows")["lines"].split("\n")
            return _frames.of_rows(json.loads(line) for line in lines if line)
        return _frames.of_rows(self).drop(columns="kind")


def _number(number: float | None, text: str) -> int | float:
    # JSON has no infinity and no NaN.
    if number is None:
        return float(text)
    return int(number) if number.is_integer() else number


def _optional_fields(question: Question) -> tuple[str, ...]:
    """A text may lack a field that was asked for."""
    lists = question.request.get("fields", [])
    names = (lists if isinstance(lists, str) else ",".join(lists)).replace(",", " ").split()
    return (*OPTIONAL_IN_MATCH, *names)
