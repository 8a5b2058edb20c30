"""A table in memory that stands in for a file: a pandas or polars data frame, or anything else that speaks Arrow."""

import hashlib
import numbers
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
            self.table: pa.Table = _from_pandas(given) if _is_pandas(given) else pa.table(given)
        except (pa.ArrowException, TypeError):
            raise ValueError("a table with columns") from None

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


def _is_number(cell: object) -> bool:
    return isinstance(cell, numbers.Number) and not isinstance(cell, bool)


def _from_pandas(frame: Any) -> "pa.Table":
    """Convert a column at a time. Arrow's own way puts the index last, and refuses mixed or repeated columns."""
    import pyarrow as pa

    index = frame.index
    only_counts = index.names == [None] and type(index).__name__ == "RangeIndex"
    # The index leads, as it does in a saved file: it may hold the ids, or a matrix's origins.
    named = [] if only_counts else [(name, index.get_level_values(at)) for at, name in enumerate(index.names)]
    named += frame.items()
    columns = []
    for _, values in named:
        try:
            columns.append(pa.array(values, from_pandas=True))
        except (pa.ArrowException, TypeError, OverflowError):
            cells = [None if missing else cell for cell, missing in zip(values, values.isna(), strict=True)]
            mixed = [{"text": None if cell is None else str(cell), "is_number": _is_number(cell)} for cell in cells]
            columns.append(pa.array(mixed, pa.struct(MIXED)))
    return pa.table(columns, names=["" if name is None else str(name) for name, _ in named])
