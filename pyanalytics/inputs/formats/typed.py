"""Turn typed columns, from Parquet, a layer or a data frame, into cells that pass the same checks as any other."""

import json
from contextlib import suppress

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import BLANKS, Column
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.report import Report
from pyanalytics.options.frames import MIXED

# Stands for each cell of a geometry, a struct or the like. It is an error only if the study asks for that column.
UNREADABLE = "(binary data)"
# NumPy's unit for each of pandas' frequencies, and how many of them a period lasts.
PERIODS = {"Y-DEC": ("Y", 1), "A-DEC": ("Y", 1), "Q-DEC": ("M", 3), "M": ("M", 1), "D": ("D", 1), "h": ("m", 60)}


def read_typed(table: pa.Table, file: str, report: Report) -> TextTable:
    if not table.num_columns:
        raise InputError(f"{file}: there are no columns.")
    limits.enforce_shape(file, table.num_rows, table.num_columns)
    size = sum(_text_bytes(chunk) for column in table.columns for chunk in column.chunks)
    limits.enforce(file, size, limits.UNPACKED_BYTES, "bytes unpacked")
    headers = tuple(name.strip(BLANKS) for name in table.column_names)
    columns = tuple(map(_as_column, map(_without_periods, table.columns, table.schema)))
    return TextTable(file, headers, columns, np.arange(1, table.num_rows + 1), "parquet", report)


def _is_list(kind: pa.DataType) -> bool:
    """Say whether a column holds lists of plain values, which are read as one cell with semicolons between them."""
    kinds = (pa.ListType, pa.LargeListType, pa.FixedSizeListType)
    return isinstance(kind, kinds) and not pa.types.is_nested(kind.value_type)


def _without_periods(cells: pa.ChunkedArray, field: pa.Field) -> pa.ChunkedArray:
    """Write out pandas' periods, which Arrow holds as the number of them since 1970."""
    metadata = field.metadata or {}
    if getattr(field.type, "extension_name", None) == "pandas.period":
        described, cells = field.type.__arrow_ext_serialize__(), cells.cast(pa.int64())
    elif metadata.get(b"ARROW:extension:name") == b"pandas.period":
        described = metadata[b"ARROW:extension:metadata"]
    else:
        return cells
    unit, length = PERIODS.get(json.loads(described)["freq"], (None, 0))
    if unit is None:
        return pa.chunked_array([pa.repeat(UNREADABLE, len(cells))])
    starts = (length * cells.fill_null(0).to_numpy()).astype(f"datetime64[{unit}]").astype(str)
    return pa.chunked_array([pa.array(starts, pa.string(), mask=cells.is_null().to_numpy())])


def _text_bytes(chunk: pa.Array) -> int:
    if pa.types.is_dictionary(chunk.type):
        lengths = pc.binary_length(_as_text(chunk.dictionary))
        return int(pc.sum(lengths.take(chunk.indices)).as_py() or 0)
    try:
        return int(chunk.nbytes)
    except pa.ArrowTypeError:
        # pyarrow 21 cannot measure a slice of the string views that polars uses.
        return int(chunk.get_total_buffer_size())


def _as_column(cells: pa.ChunkedArray) -> Column:
    if cells.type == pa.struct(MIXED):
        text, is_typed = cells.combine_chunks().flatten()
        return Column.coded(text.fill_null(""), np.arange(len(text), dtype=np.int32), np.asarray(is_typed, dtype=bool))
    kind = cells.type.value_type if pa.types.is_dictionary(cells.type) else cells.type
    is_number = pa.types.is_integer(kind) or pa.types.is_floating(kind) or pa.types.is_decimal(kind)
    if cells.type not in (pa.int32(), pa.int64(), pa.float32(), pa.float64()):
        # The usual numbers are left as they are, so that only the different ones need writing out.
        cells = pa.chunked_array(list(map(_as_text, cells.chunks)), pa.string())
    encoded = pc.dictionary_encode(cells, null_encoding="encode").combine_chunks()
    return Column.coded(_as_text(encoded.dictionary), encoded.indices.to_numpy(), is_number)


def _as_text(cells: pa.Array) -> pa.Array:
    if pa.types.is_dictionary(cells.type):
        return _as_text(cells.dictionary).take(cells.indices).fill_null("")
    if _is_list(cells.type):
        lists = cells.cast(pa.large_list(cells.type.value_type))
        return pc.binary_join(pa.LargeListArray.from_arrays(lists.offsets, _as_text(lists.values)), "; ").fill_null("")
    if pa.types.is_duration(cells.type):
        # Arrow would write a bare number, of nanoseconds for example.
        seconds = cells.cast(pa.duration("s"), safe=False).cast(pa.int64()).to_pylist()
        return pa.array(["" if each is None else _as_clock(each) for each in seconds], pa.string())
    if isinstance(cells.type, pa.UuidType):
        return pa.array([str(each or "") for each in cells.to_pylist()], pa.string())
    try:
        text = cells.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        # On Windows, Arrow has no database of time zones. Python has one, from the package tzdata.
        with suppress(ValueError, KeyError, OverflowError):
            if pa.types.is_timestamp(cells.type):
                times = cells.cast(pa.timestamp("s", cells.type.tz), safe=False).to_pylist()
                return pa.array([f"{each:%Y-%m-%d %H:%M:%S%z}" if each else "" for each in times], pa.string())
        return pc.if_else(cells.is_null(), "", UNREADABLE)
    if pa.types.is_floating(cells.type):
        # Arrow writes large whole numbers with an exponent, which would not match an id.
        cells = cells.cast(pa.float64())
        whole = pc.and_(pc.equal(pc.floor(cells), cells), pc.less(pc.abs(cells), 2.0**53))
        text = pc.if_else(whole, cells.cast(pa.int64(), safe=False).cast(pa.string()), text)
        text = pc.if_else(pc.is_nan(cells), "", text)
    return text.fill_null("")


def _as_clock(seconds: int) -> str:
    minutes, second = divmod(abs(seconds), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60}:{minutes % 60:02}:{second:02}"
