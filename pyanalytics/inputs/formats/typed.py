"""Turn typed columns, from Parquet, a layer or a data frame, into cells that pass the same checks as any other."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import BLANKS, Column
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.report import Report
from pyanalytics.options.frames import MIXED


def read_typed(table: pa.Table, file: str, report: Report) -> TextTable:
    # Structs, and lists of anything but text, hold nothing that a study reads.
    table = table.select([at for at, field in enumerate(table.schema) if _is_plain(field.type)])
    if not table.num_columns:
        raise InputError(f"{file}: there are no plain columns.")
    limits.enforce_shape(file, table.num_rows, table.num_columns)
    size = sum(_text_bytes(chunk) for column in table.columns for chunk in column.chunks)
    limits.enforce(file, size, limits.UNPACKED_BYTES, "bytes unpacked")
    headers = tuple(name.strip(BLANKS) for name in table.column_names)
    columns = tuple(map(_as_column, table.columns))
    return TextTable(file, headers, columns, np.arange(1, table.num_rows + 1), "parquet", report)


def _is_plain(kind: pa.DataType) -> bool:
    return not pa.types.is_nested(kind) or _lists_text(kind) or kind == pa.struct(MIXED)


def _lists_text(kind: pa.DataType) -> bool:
    is_list = pa.types.is_list(kind) or pa.types.is_large_list(kind)
    return is_list and kind.value_type in (pa.string(), pa.large_string(), pa.string_view())


def _text_bytes(chunk: pa.Array) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return int(chunk.nbytes)
    lengths = pc.binary_length(_as_text(chunk.dictionary))
    return int(pc.sum(lengths.take(chunk.indices)).as_py() or 0)


def _as_column(cells: pa.ChunkedArray) -> Column:
    if pa.types.is_struct(cells.type):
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
    if _lists_text(cells.type):
        return pc.binary_join(cells.cast(pa.list_(pa.string())), "; ").fill_null("")
    try:
        text = cells.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        # Such as a geometry. It is an error only if the study asks for this column.
        return pa.repeat("(binary data)", len(cells))
    if pa.types.is_floating(cells.type):
        # Arrow writes large whole numbers with an exponent, which would not match an id.
        cells = cells.cast(pa.float64())
        whole = pc.and_(pc.equal(pc.floor(cells), cells), pc.less(pc.abs(cells), 2.0**53))
        text = pc.if_else(whole, cells.cast(pa.int64(), safe=False).cast(pa.string()), text)
        text = pc.if_else(pc.is_nan(cells), "", text)
    return text.fill_null("")
