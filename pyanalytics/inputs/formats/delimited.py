"""Read CSV and its relatives. Arrow reads a regular file; the csv module one that needs a look at each row."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import BLANKS, Column
from pyanalytics.inputs.formats.decoding import count_lines
from pyanalytics.inputs.formats.margins import is_footer, note_footer, note_titles, uneven_row
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.records import Record, may_swallow_rows, quotes_are_characters, records, unquoted
from pyanalytics.inputs.formats.table import ROWS_SEARCHED_FOR_HEADER, TextTable, find_header, gather
from pyanalytics.inputs.report import Note

DELIMITERS = ",;\t|"
# More uneven rows than this are only counted.
UNEVEN_ROWS_KEPT = 10_000
COPIED_BYTES = 1 << 23


def read_delimited(data: bytes, opening: Opening) -> TextTable:
    file = opening.file
    for at in range(limits.LINE_BYTES, len(data) + 1, limits.LINE_BYTES):
        has_end = data.find(b"\n", at - limits.LINE_BYTES, at) >= 0
        limits.enforce(file, 0 if has_end else limits.LINE_BYTES + 1, limits.LINE_BYTES, "bytes in one line")
    delimiter, skipped, headers = _find_layout(data, opening)
    start, end, width = 0, len(data), len(headers)
    for _ in range(skipped):
        start = data.find(b"\n", start) + 1 or len(data)
    while end > start and data[end - 1] == ord("\n"):
        end -= 1
    rows = count_lines(memoryview(data)[start:end]) + 1
    limits.enforce_shape(file, skipped + rows, width)

    quoting = not quotes_are_characters(data, start, delimiter, width)
    short: set[int] = set()
    columns = _read_regular(data, slice(start, end), delimiter, width, quoting)
    if columns is not None and len(columns[0].codes) == rows:
        lines = np.arange(skipped + 1, skipped + rows + 1)
    else:
        even = _even_rows(records(data, delimiter, file, skipped, quoting), delimiter, width, opening, short)
        columns, lines = gather(file, even, width)
    columns = columns if quoting else tuple(map(unquoted, columns))
    return TextTable(file, tuple(headers), columns, lines, delimiter, opening.report, short_lines=frozenset(short))


def _find_layout(data: bytes, opening: Opening) -> tuple[str, int, list[str]]:
    """Return the delimiter, the number of lines above the data, and the headers."""
    firsts = {delimiter: _first_rows(data, delimiter) for delimiter in DELIMITERS}
    if not any(firsts.values()):
        list(islice(records(data, ",", opening.file), ROWS_SEARCHED_FOR_HEADER))
        raise InputError(f"{opening.file}: the file is empty.")
    candidates = {delimiter: [record.cells for record in rows] for delimiter, rows in firsts.items()}
    delimiter, row, points = find_header(candidates, opening.score)
    header = firsts[delimiter][row]
    if not points and not opening.needs_header:
        return delimiter, 0, [""] * len(header.cells)
    titles = [(record.line, record.cells) for record in firsts[delimiter][:row]]
    note_titles(opening.file, titles, header.cells, opening.report)
    headers = _fit_headers([cell.strip(BLANKS) for cell in header.cells], candidates[delimiter][row + 1 :])
    return delimiter, header.last_line, headers


def _first_rows(data: bytes, delimiter: str) -> list[Record]:
    """Return the first filled rows, as far as they can be read with this delimiter."""
    rows = []
    with suppress(InputError):
        for record in islice(records(data, delimiter, ""), 20 * ROWS_SEARCHED_FOR_HEADER):
            if any(cell.strip(BLANKS) for cell in record.cells):
                rows.append(record)
            if len(rows) == ROWS_SEARCHED_FOR_HEADER or len(record.cells) > limits.COLUMNS:
                break
    return rows


def _fit_headers(headers: list[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Make the header as wide as the rows, where the difference is the same in all and has a plain cause."""
    rows = [cells for cells in rows if not is_footer(cells, len(headers))]
    widths = Counter(map(len, rows))
    if len(widths) != 1:
        return headers
    (width,) = widths
    if width < len(headers):
        return headers if any(headers[width:]) else headers[:width]
    if not any(cell.strip(BLANKS) for cells in rows for cell in cells[len(headers) :]):
        return headers + [""] * (width - len(headers))
    # R's write.table gives row names no header. They are row numbers, or the labels of a square matrix.
    firsts = [cells[0] for cells in rows]
    are_row_names = firsts == [str(number + 1) for number in range(len(rows))] or set(firsts) <= set(headers)
    return ["", *headers] if width == len(headers) + 1 and are_row_names else headers


def _read_regular(data: bytes, body: slice, delimiter: str, width: int, quoting: bool) -> tuple[Column, ...] | None:
    """Read a file that has the same number of cells in each row. Return None for any other."""
    has_quotes = quoting and data.find(b'"', body.start) >= 0
    if has_quotes and (data.count(b'"', body.start) % 2 or data.find(f'{delimiter} "'.encode(), body.start) >= 0):
        return None
    names = [str(column) for column in range(width)]
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(_as_buffer(data, body)),
            pyarrow.csv.ReadOptions(column_names=names, block_size=2 * limits.LINE_BYTES),
            pyarrow.csv.ParseOptions(delimiter=delimiter, quote_char='"' if has_quotes else False),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string())), check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    return tuple(Column.of_dictionary(column.combine_chunks()) for column in table.columns)


def _as_buffer(data: bytes, body: slice) -> pa.Buffer:
    """Copy a small file into Arrow's own memory.

    One of Arrow's threads lets go of the buffer after the read. If Python owns it and is exiting by then, as it can be
    after a small file, the process aborts.
    """
    if len(data) > COPIED_BYTES:
        return pa.py_buffer(data)[body]
    copy = pa.BufferOutputStream()
    copy.write(memoryview(data)[body])
    return copy.getvalue()


def _even_rows(
    rows: Iterator[Record], delimiter: str, width: int, opening: Opening, short: set[int]
) -> Iterator[tuple[int, Sequence[str]]]:
    """Yield rows of `width` cells. Short ones at the end are filled up, and their lines are added to `short`."""
    uneven: list[Record] = []
    count = blank = last_even = 0
    for record in rows:
        if record.last_line > record.line and may_swallow_rows(record, delimiter):
            message = (
                f"a quote makes one row of lines {record.line} to {record.last_line}, which look like several; "
                'if they are, write that quote as "" or remove it'
            )
            opening.note("quoted_rows", message, record.line, warn=True)
        if not "".join(record.cells).strip(BLANKS):
            blank += 1
        elif len(record.cells) == width:
            last_even = last_even if is_footer(record.cells, width) else record.line
            yield record.line, record.cells
        elif (count := count + 1) <= UNEVEN_ROWS_KEPT:
            uneven.append(record)
    if blank:
        opening.report.notes.append(Note(opening.file, "blank_rows", "blank rows were skipped", rows=blank))
    refused = []
    for record in uneven:
        is_last = record.line > last_even and count == len(uneven)
        if is_last and len(record.cells) < width:
            short.add(record.line)
            yield record.line, record.cells + [""] * (width - len(record.cells))
        elif is_last and is_footer(record.cells, width):
            note_footer(opening.file, record.line, record.cells, opening.report)
        else:
            refused.append(record)
    problems = (uneven_row(f"{opening.file}, line {record.line}", record.cells, width) for record in refused)
    opening.report.refuse(problems, len(refused) + count - len(uneven), opening.file)
