"""Read one sheet of an Excel workbook, a row at a time."""

import datetime
import re
import warnings
import zipfile
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import Any, TypeAlias

import openpyxl

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.archives import enforce_size
from pyanalytics.inputs.formats.columns import BLANKS, Number
from pyanalytics.inputs.formats.margins import is_footer, note_titles
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.sheet_markup import Block, Markup, read_markup
from pyanalytics.inputs.formats.table import ROWS_SEARCHED_FOR_HEADER, UNSAVED_FORMULA, TextTable, find_header, gather

EXCEL_ROWS = 1 << 20
AWAITS_CALCULATION = re.compile(rb'fullCalcOnLoad="(1|true)"')

Rows: TypeAlias = Iterator[tuple[int, list[str]]]


def read_workbook(opening: Opening) -> TextTable:
    try:
        with opening.path.open("rb") as stream, zipfile.ZipFile(stream) as archive:
            enforce_size(opening.file, archive.infolist(), limits.WORKBOOK_BYTES)
            with (
                warnings.catch_warnings(action="ignore"),
                closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as book,
            ):
                sheet = _choose_sheet(book, opening)
                file = f"{opening.file}#{sheet.title}" if len(book.worksheets) > 1 else opening.file
                return _read_sheet(sheet, _markup(archive, sheet), replace(opening, file=file))
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook surfaces as nearly any error, from zipfile, the XML parser or openpyxl.
        raise InputError(
            f"{opening.file}: this is not an xlsx workbook that can be read, nor a zip that holds a table "
            f"({quoted(error.args[0] if error.args else error)}). Save it again as xlsx or CSV."
        ) from None


def _markup(archive: zipfile.ZipFile, sheet: Any) -> Markup:
    settings = b"".join(archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    # openpyxl has no public name for the member that holds a sheet.
    return read_markup(archive.read(sheet._worksheet_path), bool(AWAITS_CALCULATION.search(settings)))


def _choose_sheet(book: Any, opening: Opening) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if opening.part is not None:
        return sheets[opening.named_part("sheet", sheets)]
    scores = {
        title: find_header({title: [cells for _, cells in first]}, opening.score)[2]
        for title, sheet in sheets.items()
        if (first := list(islice(_filled_rows(sheet, Markup(), opening.file), ROWS_SEARCHED_FOR_HEADER)))
    }
    if not scores:
        raise InputError(f"{opening.file}: the workbook is empty.")
    shown = {title: points for title, points in scores.items() if sheets[title].sheet_state == "visible"}
    fits = shown and (any(shown.values()) or not any(scores.values()) or not opening.needs_header)
    best = opening.best_part("sheet", shown if fits else scores)
    if not fits:
        message = f"the hidden sheet {quoted(best)} was read, as no other fits; add #NAME to the path to choose"
        opening.note("hidden_sheet", message, warn=True)
    elif hidden := [title for title, points in scores.items() if points and title not in shown]:
        opening.note("hidden_sheet", f"hidden sheets were not read: {listed(hidden)}; add #NAME to the path for one")
    return sheets[best]


def _read_sheet(sheet: Any, markup: Markup, opening: Opening) -> TextTable:
    file = opening.file
    if not (first := list(islice(_filled_rows(sheet, markup, file), ROWS_SEARCHED_FOR_HEADER))):
        raise InputError(f"{file}: the sheet is empty.")
    _, row, points = find_header({"": [cells for _, cells in first]}, opening.score)
    header_line, headers = first[row]
    if points or opening.needs_header:
        note_titles(file, first[:row], headers, opening.report)
    else:
        header_line, headers = 0, [""] * len(headers)
    if UNSAVED_FORMULA in headers:
        message = "a header is a formula with no saved value, so its column was not read; open and save the workbook"
        opening.note("error_cell", message, header_line, warn=True)
    width = len(headers)
    # One more column gathers whatever stands to the right of the header.
    rows = (
        (line, [*cells[:width], *[""] * (width - len(cells)), " ".join(cells[width:])])
        for line, cells in _filled_rows(sheet, markup, file)
        if line > header_line
    )
    merged = [block for block in markup.merged if block.top > header_line and block.left <= width]
    columns, lines = gather(file, _unmerged(rows, merged, width, opening), width + 1)
    return TextTable(file, (*map(str, headers), ""), columns, lines, "workbook", opening.report)


def _unmerged(rows: Rows, merged: Sequence[Block], width: int, opening: Opening) -> Rows:
    """Give each cell of a merged block the value that the sheet shows across it."""
    ahead = deque(merged)
    begun: list[tuple[Block, str]] = []
    for line, cells in rows:
        while ahead and ahead[0].top <= line:
            block = ahead.popleft()
            # A heading or a footer is often merged across the columns, and is no value of theirs.
            is_banner = block.right > block.left and (sum(map(bool, cells)) == 1 or is_footer(cells[:width], width))
            if block.top == line and (value := cells[block.left - 1]) and not is_banner:
                begun.append((block, value))
                # A merged count or price may be a total, and not each row's.
                advice = "; if it is their total, unmerge and split it" * isinstance(value, Number)
                message = f"{quoted(value)} is in merged cells, and was read for each of them{advice}"
                opening.note("merged_number" if advice else "merged_cells", message, line, warn=bool(advice))
        begun = [(block, value) for block, value in begun if block.bottom >= line]
        for block, value in begun:
            right = min(block.right, width)
            cells[block.left - 1 : right] = [value] * (right - block.left + 1)
        yield line, cells


def _filled_rows(sheet: Any, markup: Markup, file: str) -> Rows:
    # The size that a sheet declares is often wrong, and would cut rows off or pad them without end.
    sheet.reset_dimensions()
    seen = 0
    for line, row in enumerate(sheet.iter_rows(), start=1):
        seen += len(row)
        limits.enforce(file, line, EXCEL_ROWS, "rows in a sheet")
        limits.enforce(file, seen, limits.WORKBOOK_CELLS, "cells in a sheet")
        cells = list(map(_text, row))
        for column in markup.unsaved.get(line, ()):
            cells[column - 1] = UNSAVED_FORMULA
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield line, cells


def _text(cell: Any) -> str:
    """Write a cell as a CSV file would hold it."""
    if (value := cell.value) is None:
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip(BLANKS)
    if value != int(value):
        return Number(repr(value))
    # A format such as 00000000 is how a sheet shows an id's leading zeros.
    shown = cell.number_format or ""
    return Number(str(int(value)).zfill(0 if shown.strip("0") else len(shown)))
