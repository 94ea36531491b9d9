"""The one way into the native module: it shows progress, raises errors and gives warnings."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from . import _native
from ._errors import refusals_raised, warn
from ._progress import Progress, Tick, meter


@contextmanager
def calling(progress: Progress) -> Iterator[Tick]:
    with refusals_raised(), meter(progress) as tick:
        yield tick


def change(folder: Path, job: str, request: Mapping[str, Any], progress: Progress) -> Any:
    with calling(progress) as tick:
        answer = json.loads(_native.change(folder, job, json.dumps(request), tick))
    warn(answer.pop("warnings", []), set())
    return answer


@dataclass(frozen=True)
class Question:
    """A request, bound to one state of the index, so that all its pages agree."""

    snapshot: _native.Snapshot
    request: Mapping[str, Any]
    progress: Progress
    told: set[str] = field(default_factory=set)

    def ask(self, job: str, **page: int) -> Any:
        with calling(self.progress) as tick:
            answer = json.loads(self.snapshot.ask(job, json.dumps({**self.request, **page}), tick))
        warn(answer.pop("warnings", []), self.told)
        return answer

    def columns(self, job: str, packed: bool) -> dict[str, bytes | list[Any]]:
        with calling(self.progress) as tick:
            columns, warnings = self.snapshot.columns(job, json.dumps(self.request), packed, tick)
        warn(json.loads(warnings), self.told)
        return columns
