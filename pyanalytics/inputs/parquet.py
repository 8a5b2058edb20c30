"""Read a Parquet file as text, so that its values pass the same checks as any other file's."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs import limits
from pyanalytics.inputs.report import Report
from pyanalytics.inputs.table import BLANKS, TextTable


def read_parquet(path: Path, report: Report) -> TextTable:
    file = str(path)
    try:
        with path.open("rb") as stream:
            metadata = pyarrow.parquet.read_metadata(stream)
            limits.enforce_shape(file, metadata.num_rows, metadata.num_columns)
            size = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
            limits.enforce(file, size, limits.UNPACKED_BYTES, "bytes unpacked")
            # Lists and structs hold nothing that a study reads.
            names = [f.name for f in metadata.schema.to_arrow_schema() if not pa.types.is_nested(f.type)]
            # As dictionaries, a long text that many rows repeat is measured before it is copied for each.
            table = pyarrow.parquet.ParquetFile(stream, read_dictionary=names).read(names)
        table.validate(full=True)
        size = sum(_text_bytes(chunk) for column in table.columns for chunk in column.chunks)
        limits.enforce(file, size, limits.UNPACKED_BYTES, "bytes unpacked")
        columns = tuple(map(_as_text, table.columns))
        headers = tuple(name.strip(BLANKS) for name in table.column_names)
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        raise InputError(f"{file}: this Parquet file cannot be read ({quoted(error)}). Save it again.") from None
    if not columns:
        raise InputError(f"{file}: the file has no plain columns.")
    return TextTable(file, headers, columns, np.arange(table.num_rows) + 1, "parquet", report)


def _text_bytes(chunk: pa.Array) -> int:
    if not pa.types.is_dictionary(chunk.type):
        return int(chunk.nbytes)
    lengths = pc.binary_length(_as_text(chunk.dictionary))
    return int(pc.sum(lengths.take(chunk.indices)).as_py() or 0)


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    try:
        text = column.cast(pa.string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        # Such as a geometry. It is an error only if the study asks for this column.
        return pa.chunked_array([pa.repeat("(binary data)", len(column))])
    if pa.types.is_floating(column.type):
        # Arrow writes large whole numbers with an exponent, which would not match an id.
        whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 2.0**53))
        text = pc.if_else(whole, column.cast(pa.int64(), safe=False).cast(pa.string()), text)
        text = pc.if_else(pc.is_nan(column), "", text)
    return text.fill_null("")
