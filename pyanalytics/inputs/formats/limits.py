"""How large an input may be. Each limit is checked before the memory that it guards is used."""

from pyanalytics.errors import InputError

UNPACKED_BYTES = 1 << 30
# A workbook's text is held as Python objects, several times the size of its XML.
WORKBOOK_BYTES = 1 << 28
# So is JSON.
JSON_BYTES = 1 << 28
WORKBOOK_CELLS = 20_000_000
LINE_BYTES = 1 << 22
ROWS = 50_000_000
COLUMNS = 20_000
CELLS = 250_000_000
CELL_CHARACTERS = 32_767
SITES = 1_000_000


def enforce(where: str, amount: int, limit: int, unit: str) -> None:
    if amount > limit:
        raise InputError(
            f"{where}: over the limit of {limit:,} {unit}. Check that this is the right file, "
            "and leave out what the study does not need."
        )


def enforce_shape(where: str, rows: int, columns: int) -> None:
    enforce(where, rows, ROWS, "rows")
    enforce(where, columns, COLUMNS, "columns")
    enforce(where, rows * columns, CELLS, "cells")
