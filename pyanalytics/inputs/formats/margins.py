"""What surrounds a table's data: titles, footers, blank rows and row numbers."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pyarrow.compute as pc

from pyanalytics.errors import counted, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import BLANKS
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.report import Note, Report
from pyanalytics.numerics.arrays import Mask

# Says whether a row at the end of a table is data, however short, as one that names a site is.
DataTest: TypeAlias = Callable[[TextTable, int], bool]

TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)
REMARK = re.compile(r"(sources?|notes?)\s*:|[#*] ", re.IGNORECASE)
# A closing line, a label that no place has, or a sentence with its full stop.
CLOSING = re.compile(
    r"end of (the )?(work)?(sheet|report|list|file|data|table)|(\S+ ){4,}\S+[.]$"
    r"|(data |last |date )?(sources?:|(updated|prepared|generated|exported|printed|as of)\b)",
    re.IGNORECASE,
)
# Any other label with its colon, or more words than most places' names have.
WORDY = re.compile(r"[^:]+: |(\S+ ){7}")
# What R, readr and pandas call a column of row numbers once they have read and saved it again.
ROW_NUMBER_HEADERS = {"X", "X.1", "...1", "Unnamed: 0", "__index_level_0__", "row.names"}


def is_footer(cells: Sequence[str], width: int) -> bool:
    """Say whether a row at the end of a table has the look of a total or a sentence.

    >>> is_footer(["Total", "", "1200"], 3), is_footer(["End of sheet"], 3), is_footer(["A", "", ""], 3)
    (True, True, False)
    """
    filled = _filled(cells)
    if not filled or len(filled) == width > 1:
        return False
    first = filled[0]
    if width == 1:
        return bool(REMARK.match(first))
    is_prose = " " in first and len(filled) == 1 and any(map(str.isalpha, first))
    is_cut_sentence = first.count(" ") >= 3 and len(cells) < width
    return bool(TOTAL.fullmatch(first) or REMARK.match(first) or is_prose or is_cut_sentence)


def is_remark(cell: str) -> bool:
    """Say whether a cell can only be a remark, and not the name of a site.

    >>> is_remark("Source: a survey"), is_remark("Lake of the Woods")
    (True, False)
    """
    return bool(TOTAL.fullmatch(cell) or REMARK.match(cell) or CLOSING.match(cell))


def is_wordy(cell: str) -> bool:
    """Say whether a cell is more likely a remark than a name."""
    return is_remark(cell) or WORDY.match(cell) is not None


def note_titles(file: str, rows: Iterable[tuple[int, Sequence[str]]], header: Sequence[str], report: Report) -> None:
    for line, cells in rows:
        # Sorting a sheet can move its header down among the rows.
        may_be_data = 2 * len(_filled(cells)) > len(_filled(header)) and not is_remark(_filled(cells)[0])
        message = f"{_shown(cells)}, above the header, was skipped" + "; if it is data, move it below" * may_be_data
        report.notes.append(Note(file, "title", message, line, 1, level="warning" if may_be_data else "note"))


def note_footer(file: str, line: int, cells: Sequence[str], report: Report) -> None:
    may_be_data = not is_remark(_filled(cells)[0])
    message = f"{_shown(cells)} was skipped as a footer" + "; if it is data, correct or complete it" * may_be_data
    report.notes.append(Note(file, "footer", message, line, 1, level="warning" if may_be_data else "note"))


def uneven_row(where: str, cells: Sequence[str], width: int) -> str:
    return (
        f"{where}: {quoted(','.join(cells))} has {counted(len(cells), 'cell')}, but the header has "
        f"{width}. Put quotes around a value that holds the separator, and leave no cell out."
    )


def tidy(table: TextTable, is_data: DataTest) -> TextTable:
    """Leave out the rows and columns that hold no data."""
    for column in table.columns:
        if (pc.max(pc.binary_length(column.values)).as_py() or 0) > limits.CELL_CHARACTERS:
            lengths = pc.utf8_length(column.values).to_numpy()[column.codes]
            where = table.where(int(lengths.argmax()))
            limits.enforce(where, lengths.max(), limits.CELL_CHARACTERS, "characters in one cell")
    if table.geometry is not None:
        return table

    blank = _rows_equal_to(table, [""] * len(table.headers))
    if blank.any():
        table.note("blank_rows", "blank rows were skipped", rows=int(blank.sum()))
    # A matrix's header is all ids, which may be numbers, so only a header of words can be told from data.
    repeated = _rows_equal_to(table, table.headers) & any(map(str.isalpha, "".join(table.headers)))
    for row in np.flatnonzero(repeated).tolist():
        table.note("repeated_header", "a repeat of the header was skipped", row, 1)
    kept = ~(blank | repeated)
    _judge_last_rows(table, kept, is_data)
    return _without_unnamed_columns(table if kept.all() else table.filter(kept))


def as_written(table: TextTable, row: int) -> list[str]:
    """Return a row without the blanks that a short one was filled up with."""
    cells = table.row(row)
    while table.lines[row] in table.short_lines and not cells[-1]:
        cells.pop()
    return cells


def _judge_last_rows(table: TextTable, kept: Mask, is_data: DataTest) -> None:
    """Take the footers out of `kept`, and refuse a last row with too few cells that is neither a footer nor data."""
    width, short, problems = len(table.headers), len(table.short_lines), []
    for row in (row for row in reversed(range(len(table))) if kept[row]):
        cells, line = as_written(table, row), int(table.lines[row])
        short -= (is_short := line in table.short_lines)
        if is_footer(cells, width) and not is_data(table, row):
            note_footer(table.file, line, cells, table.report)
            kept[row] = False
        elif is_short and is_data(table, row):
            message = f"{_shown(cells)} has too few cells, and its last ones counted as blank; fill in any that are not"
            table.note("short_row", message, row, 1, warn=True)
        elif is_short:
            problems.append(uneven_row(table.where(row), cells, width))
            kept[row] = False
        elif not short and not is_footer(cells, width):
            break
    table.report.refuse(reversed(problems), len(problems), table.file)


def _filled(cells: Sequence[str]) -> list[str]:
    return [text for cell in cells if (text := cell.strip(BLANKS))]


def _shown(cells: Sequence[str]) -> str:
    return quoted(" ".join(_filled(cells)))


def _rows_equal_to(table: TextTable, cells: Sequence[str]) -> Mask:
    equal = np.ones(len(table), dtype=bool)
    for column, cell in zip(table.columns, cells, strict=True):
        is_cell = np.asarray(pc.equal(column.values, cell), dtype=bool)
        if not is_cell.any() or not (equal := equal & is_cell[column.codes]).any():
            return np.zeros(len(table), dtype=bool)
    return equal


def _without_unnamed_columns(table: TextTable) -> TextTable:
    """Drop empty columns with no header, and take the header off a leading column of row numbers."""
    kept = [
        (header, column)
        for header, column in zip(table.headers, table.columns, strict=True)
        if header or not column.among([""]).all()
    ] or [("", table.columns[0])]
    headers, columns = zip(*kept, strict=True)
    if headers[0] in ROW_NUMBER_HEADERS and len(table):
        first = np.arange(min(len(table), 100))
        counting = [[str(start + row) for row in first] for start in (0, 1)]
        if headers[0] != "X" or "x" in headers or columns[0].take(first).to_pylist() in counting:
            headers = ("", *headers[1:])
    table = replace(table, headers=headers, columns=columns)
    for number, column in enumerate(columns):
        if number and not headers[number]:
            row = int(column.among([""])[column.codes].argmin())
            message = f"{quoted(table.cell(row, number))} is in a column with no header, which was not read"
            table.note("unnamed_column", message, row, warn=True)
    return table
