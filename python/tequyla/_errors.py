"""The library's diagnostics as exceptions and warnings."""

import inspect
import json
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from . import _native


class Error(Exception):
    """Anything that stopped a request.

    For a mistake in a query, `source[span[0]:span[1]]` is the part that is at fault.
    """

    def __init__(
        self,
        message: str,
        hints: Sequence[str] = (),
        source: str | None = None,
        span: tuple[int, int] | None = None,
    ) -> None:
        super().__init__(message, hints, source, span)
        self.message = message
        self.hints = list(hints)
        self.source = source
        self.span = span

    def __str__(self) -> str:
        lines = [self.message]
        if self.source is not None and self.span is not None:
            start, end = self.span
            line_start = self.source.rfind("\n", 0, start) + 1
            line = self.source[line_start:].split("\n")[0]
            width = min(end, line_start + len(line)) - start
            lines += [f"  {line}", "  " + " " * (start - line_start) + "^" * max(width, 1)]
        return "\n".join(lines + [f"  hint: {hint}" for hint in self.hints])


class RequestError(Error, ValueError):
    """A pattern, a query or an option has a mistake."""


class StorageError(Error):
    """The index or a file cannot be read or written."""


class TequylaWarning(UserWarning):
    """Something looks like a mistake, but did not stop the request."""


@contextmanager
def refusals_raised() -> Iterator[None]:
    try:
        yield
    except _native.Refusal as refusal:
        kind, diagnostic = refusal.args
        raise error_of(kind, json.loads(diagnostic)) from None


def keyword_of(option: str) -> str:
    """The argument for an option of the library: `not_within` for `not-in`."""
    return "_".join("within" if part == "in" else part for part in option.split("-"))


def error_of(kind: str, diagnostic: Mapping[str, Any]) -> Error:
    source, span = diagnostic["source"], None
    if source is not None and diagnostic["span"] is not None:
        # The library counts bytes, and Python counts characters.
        start, end = (
            len(source.encode()[: diagnostic["span"][side]].decode(errors="ignore"))
            for side in ("start", "end")
        )
        span = (start, end)
    make = {"request": RequestError, "storage": StorageError}.get(kind, Error)
    return make(*_worded(diagnostic), source, span)


def _worded(diagnostic: Mapping[str, Any]) -> tuple[str, list[str]]:
    """The message and the hints, with the options that they concern spelled as arguments."""
    message, hints = diagnostic["message"], list(diagnostic["hints"])
    problem = diagnostic.get("options", {})
    if "other" in problem:
        for option in (problem["option"], problem["other"]):
            message = message.replace(f"`{option}`", f"`{keyword_of(option)}`")
    elif "value" in problem and hints:
        hints[-1] += f', with `{keyword_of(problem["option"])}="{problem["value"]}"`'
    return message, hints


def warn(diagnostics: Iterable[Mapping[str, Any]], told: set[str]) -> None:
    """Gives each warning that is not yet in `told`, at the caller's own line."""
    for diagnostic in diagnostics:
        text = str(error_of("request", diagnostic))
        if text not in told:
            told.add(text)
            warnings.warn(text, TequylaWarning, stacklevel=_frames_within_package() + 1)


def _frames_within_package() -> int:
    package = os.path.dirname(__file__) + os.sep
    here = inspect.currentframe()
    frame, count = here.f_back if here else None, 0
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, count = frame.f_back, count + 1
    return count
