"""Results as DataFrames. pandas is optional, so this is imported only when one is asked for."""

import importlib
from collections.abc import Iterable, Mapping
from typing import Any

from ._calls import Question

try:
    import numpy
    import pandas
except ImportError as missing:
    raise ImportError("a DataFrame needs pandas: `pip install pandas`") from missing

_OFFSET_BYTES = 8


def of_rows(rows: Iterable[Mapping[str, Any]], always: Iterable[str] = ()) -> pandas.DataFrame:
    """`always` names the columns of a table with no rows."""
    plain = [dict(row) for row in rows]
    names = dict.fromkeys(name for row in plain for name in row) or always
    columns = {name: _of_objects([row.get(name) for row in plain]) for name in names}
    return pandas.DataFrame(columns, copy=False)


def of_matches(question: Question, job: str) -> pandas.DataFrame:
    # From version 3 on, pandas keeps strings in Arrow if that is installed.
    string_type = pandas.Series([""]).dtype
    is_packed = getattr(string_type, "storage", None) == "pyarrow"
    columns: dict[str, Any] = question.columns(job, is_packed)
    for name, column in columns.items():
        if isinstance(column, bytes):
            columns[name] = numpy.frombuffer(column, dtype=numpy.int64).copy()
        elif column and isinstance(column[0], tuple):
            columns[name] = pandas.array(_of_buffers(column), dtype=string_type)
        else:
            columns[name] = _of_objects(column)
    return pandas.DataFrame(columns, copy=False)


def _of_objects(column: list[Any]) -> Any:
    first = next((value for value in column if value is not None), None)
    # pandas takes an array of strings three times as fast as a list.
    if type(first) is str:
        return numpy.fromiter(column, object, len(column))
    # Where some texts have no year, pandas would make 1599.0 of the others.
    if type(first) is int and set(map(type, column)) == {int, type(None)}:
        return pandas.array(column, dtype="Int64")
    return column


def _of_buffers(batches: list[tuple[bytes, bytes]]) -> Any:
    # Only pandas depends on it, and it has no types.
    arrow = importlib.import_module("pyarrow")
    parts = []
    for offsets, text in batches:
        count = len(offsets) // _OFFSET_BYTES - 1
        buffers = arrow.py_buffer(offsets), arrow.py_buffer(text)
        parts.append(arrow.LargeStringArray.from_buffers(count, *buffers))
    return arrow.concat_arrays(parts)
