"""A table in memory that stands in for a file: a pandas or polars data frame, or anything else that speaks Arrow."""

import hashlib
import numbers
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, Self, TypeAlias

if TYPE_CHECKING:
    import pyarrow as pa

# The fields of a column that holds numbers among other things, as one from a spreadsheet may.
MIXED = [("text", "string"), ("is_number", "bool")]


class DataFrame(Protocol):
    """Whatever follows Arrow's PyCapsule interface, as pandas, polars, pyarrow and DuckDB do."""

    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


class Frame:
    """A data frame's contents at the time of the call. `name` serves where a file's name would."""

    def __init__(self, given: Any, name: str) -> None:
        import pyarrow as pa

        self.name = name
        try:
            self.table: pa.Table = _from_pandas(given) if _is_pandas(given) else with_index_first(pa.table(given))
        except (pa.ArrowException, TypeError):
            raise ValueError("a table whose columns have types that Arrow knows") from None

    def __str__(self) -> str:
        return self.name

    def __deepcopy__(self, _memo: object) -> Self:
        return self

    def sha256(self) -> str:
        """Hash the columns' names, types and values, however they are cut into chunks."""
        import pyarrow as pa

        table, digest = self.table.replace_schema_metadata().combine_chunks(), hashlib.sha256()
        for name, column in zip(table.column_names, table.columns, strict=True):
            sink, alone = pa.BufferOutputStream(), pa.table({name: column})
            with pa.ipc.new_stream(sink, alone.schema) as stream:
                stream.write_table(alone)
            digest.update(sink.getvalue())
        return digest.hexdigest()


Source: TypeAlias = Path | Frame


def is_data_frame(value: object) -> bool:
    return hasattr(type(value), "__arrow_c_stream__") or _is_pandas(value)


def _is_pandas(value: object) -> bool:
    return any((cls.__module__.split(".")[0], cls.__name__) == ("pandas", "DataFrame") for cls in type(value).__mro__)


def with_index_first(table: "pa.Table") -> "pa.Table":
    """Restore the index of a table that pandas wrote, which Arrow puts last or, if it is a range, in the metadata."""
    import pyarrow as pa

    for index in reversed((table.schema.pandas_metadata or {}).get("index_columns", [])):
        if isinstance(index, dict):
            labels, name = range(index["start"], index["stop"], index["step"]), str(index["name"] or "")
            if len(labels) == table.num_rows and _labels_rows(labels, name, table.column_names):
                table = table.add_column(0, name, pa.array(labels, pa.int64()))
        elif (at := table.schema.get_field_index(index)) >= 0:
            table = table.select([at, *(other for other in range(table.num_columns) if other != at)])
    return table


def _labels_rows(labels: range, name: object, headers: Iterable[object]) -> bool:
    """Say whether a RangeIndex is more than the row numbers that pandas gives any frame. It may hold a matrix's ids."""
    headers = list(map(str, headers))
    is_square = len(labels) == len(headers) and set(map(str, labels)) == set(headers)
    return name not in headers and bool(name or labels != range(len(labels)) or is_square)


def _from_pandas(frame: Any) -> "pa.Table":
    """Convert a column at a time, as Arrow's own conversion refuses mixed or repeated columns."""
    import pyarrow as pa

    index, headers = frame.index, frame.columns
    # A pivot table has a level of headers that only names its values.
    while headers.nlevels > 1 and headers.get_level_values(0).nunique() == 1:
        headers = headers.droplevel(0)
    is_range = type(index).__name__ == "RangeIndex"
    has_labels = not is_range or _labels_rows(range(index.start, index.stop, index.step), index.name, headers)
    # The index leads, as it does in a saved file: it may hold the ids, or a matrix's origins.
    names = list(index.names) if has_labels else []
    columns = [index.get_level_values(level) for level in range(len(names))]
    if names == [None] and headers.name:
        names = [f"\\ {headers.name}"]
    columns += [values for _, values in frame.items()]
    return pa.table(list(map(_column, columns)), ["" if name is None else str(name) for name in [*names, *headers]])


def _column(values: Any) -> "pa.Array":
    import pyarrow as pa

    if str(values.dtype) == "category":
        values = values.astype(object)
    # Arrow forces a column's cells into the type of its first: after a date, the number 2021 becomes a day in 1975.
    kinds = set(map(type, values.dropna())) if values.dtype == object else set()
    if len(kinds) <= 1 and not str(values.dtype).startswith(("period", "interval")):
        with suppress(pa.ArrowException, TypeError, OverflowError):
            return pa.array(values, from_pandas=True)
    cells = [None if missing else cell for cell, missing in zip(values, values.isna(), strict=True)]
    return pa.array([{"text": _as_text(cell), "is_number": _is_number(cell)} for cell in cells], pa.struct(MIXED))


def _is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Number) and not isinstance(cell, bool)


def _as_text(cell: object) -> str | None:
    if isinstance(cell, list | tuple | set):
        return "; ".join(sorted(map(str, cell)) if isinstance(cell, set) else map(str, cell))
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return None if cell is None else str(cell)
