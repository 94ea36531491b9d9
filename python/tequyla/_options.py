"""The keyword arguments, and how they become a request.

Each has the name of its flag, with `_` for `-` and `within` for `in`. The library holds the
defaults and the rules, and refuses what it does not know.
"""

import datetime
import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypedDict

from . import _native
from ._errors import RequestError, StorageError, refusals_raised

Path = str | os.PathLike[str]
Paths = Path | Iterable[Path]
Names = str | Iterable[str]
Where = Mapping[str, object] | Names
Language = Literal["tequyla", "xcerpt", "xmas", "cduce"]

# To the library an empty list means everything, but a list that a filter has emptied means nothing.
_SELECTIONS = ("docs", "within", "against_docs", "against_within")


class Scope(TypedDict, total=False):
    docs: Names
    where: Where


class Words(Scope, total=False):
    within: Names
    not_within: Names
    paratext: bool
    case_sensitive: bool
    ignore_accents: bool
    same: str


class Matching(Words, total=False):
    word: bool
    literal: bool
    regex: bool
    fuzzy: int
    stem: str
    cqp: bool
    strategy: Literal["standard", "longest", "all"]
    lemma: bool
    near: str
    distance: str | int | tuple[int | None, int | None]
    not_form: Names
    key: str
    value: str | int
    and_key: Names
    and_value: Names
    sample: int
    seed: int
    reading: str


class Search(Matching, total=False):
    context: int
    fields: Names
    show: Names
    sort: Literal["left", "right", "match", "document"]


class Query(Scope, total=False):
    lang: Language
    unchecked: bool
    context: int
    fields: Names


class Documents(Scope, total=False):
    texts: bool
    sort: str
    reverse: bool


class Listing(TypedDict, total=False):
    limit: int
    stop_word: Names
    stop_words: Paths
    stop_top: int


class Freq(Matching, Listing, total=False):
    texts: bool
    zeros: bool


class Collocates(Matching, Listing, total=False):
    by: str
    window: int
    sort: Literal["log-likelihood", "mutual-information", "log-dice", "frequency"]
    min_count: int


class Ngrams(Matching, Listing, total=False):
    length: int
    min_count: int


class Keywords(Words, Listing, total=False):
    against_where: Where
    against_within: Names
    against_docs: Names
    min_count: int


class Schema(Scope, total=False):
    dtd: bool
    view: str


class Build(TypedDict, total=False):
    profile: Path
    memory: int
    threads: int


class Update(Build, total=False):
    glob: Names
    dtd_dir: Paths
    strict: bool
    metadata: Path
    no_metadata: bool


def request_of(options: Mapping[str, object], **more: object) -> dict[str, Any]:
    """Plain data, which later changes to the arguments cannot reach. `None` means the default."""
    request = {}
    for name, value in {**options, **more}.items():
        if name in ("where", "against_where") and isinstance(value, Mapping):
            value = [text for field, it in value.items() for text in _conditions(field, it)]
        elif name == "distance" and isinstance(value, tuple):
            low, high = _ends(name, value)
            value = f"{low or 1}-{high}"
        elif name in ("distance", "value") and value is not None:
            value = _text(value)
        if value is not None:
            request[name] = json.loads(json.dumps(value, default=_plain))
        if name in _SELECTIONS and request.get(name) == []:
            raise RequestError(f"the list for `{name}` is empty", ["leave it out to search all"])
    if "stop_words" in request:
        listed = [word for file in _many(request.pop("stop_words")) for word in _stop_words(file)]
        request["stop_word"] = [*_many(request.get("stop_word", [])), *listed]
    return request


def _many(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _stop_words(path: object) -> list[str]:
    """The file is read here, since no request can name one."""
    hint = "`stop_words` takes files, and `stop_word` the words themselves"
    try:
        with open(str(path), "rb") as file, refusals_raised():
            return _native.stop_words(file.read())
    except RequestError as mistake:
        raise RequestError(f"{path}: {mistake.message}") from None
    except (OSError, ValueError) as cause:
        reason = getattr(cause, "strerror", cause)
        raise StorageError(f"cannot read {path}: {reason}", [hint]) from None


def _conditions(field: str, wanted: object) -> list[str]:
    if isinstance(wanted, tuple):
        low, high = _ends(field, wanted)
        return [f"{field}={low}..{high}"]
    if isinstance(wanted, range) and wanted.step == 1 and wanted:
        return [f"{field}={wanted[0]}..{wanted[-1]}"]
    if isinstance(wanted, Iterable) and not isinstance(wanted, str | bytes):
        conditions = [text for one in wanted for text in _conditions(field, one)]
        if not conditions:
            # With no condition, every text would be searched.
            raise RequestError(f"the list of values for `{field}` is empty")
        return conditions
    return [f"{field}={_text(wanted)}"]


def _ends(name: str, pair: tuple[object, ...]) -> tuple[str, str]:
    if len(pair) != 2:
        raise RequestError(
            f"a tuple for `{name}` is a range, so it has two ends, not {len(pair)}",
            ["write several values as a list"],
        )
    return _text(pair[0]), _text(pair[1])


def _text(value: object) -> str:
    # pandas makes floats of a column of years that has a gap.
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if value is None or isinstance(value, str | numbers.Integral | datetime.date):
        return "" if value is None else str(value)
    raise RequestError(f"{value!r} is neither a string, a whole number nor a date")


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return list(value)
    raise RequestError(f"{value!r} cannot be the value of an option")
