"""Split text into rows of cells, and judge what its quotes mean."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import pyarrow.compute as pc

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import Column

# These are rare inside a cell, so many programs write them with no quoting at all.
RARE_DELIMITERS = "\t|"
WELL_QUOTED = r'^"([^"]|"")*"$'


@dataclass(frozen=True)
class Record:
    line: int
    last_line: int
    cells: list[str]


def records(data: bytes, delimiter: str, file: str, skipped: int = 0, quoting: bool = True) -> Iterator[Record]:
    """Yield each row after the `skipped` lines, the blank ones too."""
    text = islice(io.TextIOWrapper(io.BytesIO(data), "utf-8", newline=""), skipped, None)
    # Strict, because a quote left open would otherwise swallow the rows after it.
    reader = csv.reader(
        text, delimiter=delimiter, strict=True, skipinitialspace=True, quotechar='"' if quoting else None
    )
    line = skipped + 1
    try:
        for cells in reader:
            yield Record(line, skipped + reader.line_num, cells)
            line = skipped + reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            limits.enforce(f"{file}, line {line}", 2**62, limits.CELL_CHARACTERS, "characters in one cell")
        raise InputError(
            f'{file}, line {line}: a quote (") is left open, or text follows a closing one. '
            'Close it, and write a quote inside a cell as "".'
        ) from None


def quotes_are_characters(data: bytes, start: int, delimiter: str, width: int) -> bool:
    """Say whether each line with a quote is a whole row as it stands, so that no quote is needed to hold a cell."""
    if delimiter not in RARE_DELIMITERS or data.find(b'"', start) < 0:
        return False
    lines, mark = io.BytesIO(data), delimiter.encode()
    lines.seek(start)
    return all(line.count(mark) == width - 1 for line in lines if b'"' in line)


def unquoted(column: Column) -> Column:
    """Take the quotes off those cells, read with no quoting, that are quoted in the usual way."""
    inside = pc.replace_substring(pc.utf8_slice_codeunits(column.values, 1, -1), '""', '"')
    return Column.coded(pc.if_else(column.matching(WELL_QUOTED), inside, column.values), column.codes)


def may_swallow_rows(record: Record, delimiter: str) -> bool:
    """Say whether several lines of one row would each pass for a row.

    >>> may_swallow_rows(Record(2, 3, ["A", "by the mill\\nB,shells of 1"]), ",")
    True
    >>> may_swallow_rows(Record(2, 3, ["A", "by the mill\\nand the dock"]), ",")
    False
    """
    lines = delimiter.join(record.cells).split("\n")
    return sum(line.count(delimiter) + 1 >= len(record.cells) for line in lines) > 1
