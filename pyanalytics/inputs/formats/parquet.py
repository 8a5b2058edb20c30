"""Read a Parquet file as text, so that its values pass the same checks as any other file's."""

import pyarrow as pa
import pyarrow.parquet

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.formats.typed import read_typed
from pyanalytics.options.frames import with_index_first


def read_parquet(opening: Opening) -> TextTable:
    file = opening.file
    try:
        # Arrow's threads can abort the process if they still hold a Python file as it exits.
        with pa.OSFile(str(opening.path)) as stream:
            metadata = pyarrow.parquet.read_metadata(stream)
            limits.enforce_shape(file, metadata.num_rows, metadata.num_columns)
            size = sum(metadata.row_group(group).total_byte_size for group in range(metadata.num_row_groups))
            limits.enforce(file, size, limits.UNPACKED_BYTES, "bytes unpacked")
            plain = [f.name for f in metadata.schema.to_arrow_schema() if not pa.types.is_nested(f.type)]
            # As dictionaries, a long text that many rows repeat is measured before it is copied for each.
            table = pyarrow.parquet.ParquetFile(stream, read_dictionary=plain).read()
        table.validate(full=True)
        return read_typed(with_index_first(table), file, opening.report)
    except (pa.ArrowException, OSError, ValueError, KeyError) as error:
        raise InputError(f"{file}: this Parquet file cannot be read ({quoted(error)}). Save it again.") from None
