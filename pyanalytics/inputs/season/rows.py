"""Report on some rows of a table. `TextTable.refuse` takes a mask of a column's different values, and not of rows."""

from collections.abc import Sequence

import numpy as np

from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Mask


def note_rows(table: TextTable, rows: Mask, kind: str, message: str, warn: bool = True) -> None:
    if rows.any():
        table.note(kind, message, int(rows.argmax()), int(rows.sum()), warn=warn)


def refuse_rows(table: TextTable, rows: Mask, columns: Sequence[int], complaint: str) -> None:
    """Record a problem for each of some rows, naming its cells in `columns`."""
    at = np.flatnonzero(rows).tolist()
    cells = (" and ".join(table.named(row, column) for column in dict.fromkeys(columns)) for row in at)
    problems = (f"{table.where(row)}: {shown} {complaint}" for row, shown in zip(at, cells, strict=True))
    table.report.refuse(problems, len(at), table.file)
