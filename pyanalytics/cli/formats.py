"""Write rows as an aligned table, as CSV that is safe in a spreadsheet, or as JSON."""

import csv
import decimal
import io
import json
import math
from collections.abc import Sequence
from typing import Any

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def printable(text: str) -> str:
    """Keep a user's text from moving the cursor or breaking a row."""
    return "".join(character if character.isprintable() else " " for character in text)


def as_table(headers: Sequence[str], rows: Sequence[Sequence[Any]], number: str = ".10g") -> str:
    """Align rows under their headers, numbers to the right.

    >>> print(as_table(["site", "boats"], [["Elm", 12.5]]), end="")
    site  boats
    ----  -----
    Elm    12.5
    """

    def shown(value: Any) -> str:
        return "" if value is None else format(value, number) if isinstance(value, float) else printable(str(value))

    columns = []
    for at, header in enumerate(headers):
        cells = [printable(header), *(shown(row[at]) for row in rows)]
        width = max(map(len, cells))
        is_numeric = any(type(row[at]) in (int, float, decimal.Decimal) for row in rows)
        aligned = [cell.rjust(width) if is_numeric else cell.ljust(width) for cell in cells]
        columns.append([aligned[0], "-" * width, *aligned[1:]])
    return "".join("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


def as_csv(headers: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    """Write CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell for cell in row]
        for row in [headers, *rows]
    )
    return text.getvalue()


def as_json(value: Any) -> str:
    return json.dumps(_plain(value), indent=2, ensure_ascii=False, default=str) + "\n"


def _plain(value: Any) -> Any:
    """JSON has no decimals, infinity or NaN. The last two become text."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, decimal.Decimal):
        return int(value) if value == int(value) else float(value)
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
