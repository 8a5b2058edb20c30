"""Keep the columns of the sites file that have no meaning until an option names one."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.inputs.cells import values
from pyanalytics.inputs.formats.table import TextTable

ATTRIBUTES = pa.schema(dict.fromkeys(["site_id", "attribute", "value"], pa.string()) | {"number": pa.float64()})


def other_columns(table: TextTable, id_column: int, taken: Collection[int]) -> pa.Table:
    """Return a row for each site and column that is not `taken`. Nothing in such a column is ever refused."""
    ids = table.columns[id_column].to_arrow()
    others = {at: header for at, header in enumerate(table.headers) if header and at not in taken}
    parts = [
        pa.table([ids, pa.repeat(header, len(table)), _texts(table, at), _numbers(table, at)], schema=ATTRIBUTES)
        for at, header in others.items()
    ]
    cells = pa.concat_tables([ATTRIBUTES.empty_table(), *parts])
    repeats = len(ids.unique()) < len(ids) or len(set(others.values())) < len(others)
    return _one_row_each(cells) if repeats else cells


def _texts(table: TextTable, column: int) -> pa.Array:
    cells = table.columns[column]
    return pc.if_else(pc.equal(cells.values, ""), None, cells.values).take(cells.codes)


def _numbers(table: TextTable, column: int) -> pa.Array:
    cells = table.columns[column]
    answers = np.select([cells.among(values.YES), cells.among(values.NO)], [1.0, 0.0], np.nan)
    numbers = values.sure_numbers(table, column)
    return pa.array(np.where(np.isnan(numbers), answers, numbers)[cells.codes], from_pandas=True)


def _one_row_each(cells: pa.Table) -> pa.Table:
    """Merge a site's rows, and columns of one name. Values that differ are all kept, and are then no number."""
    merged = cells.group_by(["site_id", "attribute"], use_threads=False).aggregate(
        [("value", "distinct"), ("number", "min")]
    )
    count = pc.list_value_length(merged["value_distinct"])
    value = pc.if_else(pc.equal(count, 0), None, pc.binary_join(merged["value_distinct"], "; "))
    number = pc.if_else(pc.equal(count, 1), merged["number_min"], None)
    return pa.table([merged["site_id"], merged["attribute"], value, number], schema=ATTRIBUTES)
