"""Write rows as an aligned table, as HTML for a notebook, as CSV that is safe in a spreadsheet, or as JSON."""

import csv
import decimal
import html
import io
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from pyanalytics.options.outputs import FORMULA_STARTS


@dataclass(frozen=True)
class Grid:
    """A small table for people to read. `number` is the format of its floats. `is_narrow` wraps long headers."""

    headers: Sequence[str]
    rows: Sequence[Sequence[Any]]
    number: str = ".10g"
    title: str = ""
    is_narrow: bool = False


class Figure(str):
    """A number that is already written out, and is aligned as a number."""


# A part of a report: a paragraph, as its lines, or a table.
Block: TypeAlias = str | Sequence[str] | Grid


def as_text(blocks: Sequence[Block]) -> str:
    """Write a report for a terminal, with a blank line between its blocks."""
    parts = []
    for block in blocks:
        table = as_table(block.headers, block.rows, block.number, block.is_narrow) if isinstance(block, Grid) else ""
        parts.append("".join(printable(line) + "\n" for line in _lines(block)) + table)
    return "\n".join(parts)


def as_html(blocks: Sequence[Block]) -> str:
    """Write a report for a notebook.

    >>> as_html(["Bass & <Bear>"])
    '<div class="tex2jax_ignore mathjax_ignore"><p>Bass &amp; &lt;Bear&gt;</p></div>'
    """
    parts = []
    for block in blocks:
        if lines := _lines(block):
            parts.append(f"<p>{'<br>'.join(map(html.escape, lines))}</p>")
        if isinstance(block, Grid):
            head = "".join(f"<th>{html.escape(header)}</th>" for header in block.headers)
            rows = (
                "".join(f"<td>{html.escape(_shown(cell, block.number))}</td>" for cell in row) for row in block.rows
            )
            body = "".join(f"<tr>{row}</tr>" for row in rows)
            parts.append(f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>")
    # The classes keep a notebook from reading what lies between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _lines(block: Block) -> Sequence[str]:
    text = block.title if isinstance(block, Grid) else block
    return [text] * bool(text) if isinstance(text, str) else text


def _shown(value: Any, number: str) -> str:
    return "" if value is None else format(value, number) if isinstance(value, float) else printable(str(value))


def printable(text: str) -> str:
    """Keep a user's text from moving the cursor or breaking a row."""
    return "".join(character if character.isprintable() else " " for character in text)


def as_table(
    headers: Sequence[str], rows: Sequence[Sequence[Any]], number: str = ".10g", is_narrow: bool = False
) -> str:
    """Align rows under their headers, numbers to the right.

    >>> print(as_table(["site", "boats"], [["Elm", 12.5]]), end="")
    site  boats
    ----  -----
    Elm    12.5
    """
    columns = []
    for at, header in enumerate(headers):
        above, _, below = printable(header).rpartition(" ")
        top = [above, below] if is_narrow else [printable(header)]
        cells = [*top, *(_shown(row[at], number) for row in rows)]
        width = max(map(len, cells))
        is_numeric = any(type(row[at]) in (int, float, decimal.Decimal, Figure) for row in rows)
        aligned = [cell.rjust(width) if is_numeric else cell.ljust(width) for cell in cells]
        columns.append([*aligned[: len(top)], "-" * width, *aligned[len(top) :]])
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
