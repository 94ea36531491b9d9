"""Results as DataFrames. pandas is imported only here, and only when one is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


def of_rows(rows: Iterable[Mapping[str, Any]], always: Iterable[str] = ()) -> DataFrame:
    """`always` names the columns of a table with no rows."""
    plain = [dict(row) for row in rows]
    names = dict.fromkeys(name for row in plain for name in row) or always
    return of_columns({name: [row.get(name) for row in plain] for name in names})


def of_columns(columns: Mapping[str, bytes | list[Any]]) -> DataFrame:
    try:
        import numpy
        import pandas
    except ImportError as missing:
        raise ImportError("a DataFrame needs pandas: `pip install pandas`") from missing

    def converted(column: bytes | list[Any]) -> Any:
        if isinstance(column, bytes):
            return numpy.frombuffer(column, dtype=numpy.int64).copy()
        # Where some texts have no year, pandas would make 1599.0 of the others.
        first = next((value for value in column if value is not None), None)
        if type(first) is int and all(value is None or type(value) is int for value in column):
            return pandas.array(column, dtype="Int64") if None in column else column
        # pandas takes an array of strings three times as fast as a list.
        return numpy.fromiter(column, object, len(column)) if type(first) is str else column

    return pandas.DataFrame({name: converted(it) for name, it in columns.items()}, copy=False)
