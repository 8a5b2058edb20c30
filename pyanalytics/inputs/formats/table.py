"""A file's cells as text, with the line that each row came from."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from pyanalytics.errors import InputError, did_you_mean, listed, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import BLANKS, Column
from pyanalytics.inputs.formats.shapes import Geometry
from pyanalytics.inputs.report import Note, Report
from pyanalytics.numerics.arrays import Indices, Mask

# Scores a row by how much it looks like the header that the caller wants, with 0 for no likeness.
Recognizer: TypeAlias = Callable[[Sequence[str]], int]
ROWS_SEARCHED_FOR_HEADER = 50
CELLS_PER_BATCH = 500_000
SHAPEFILE_HEADER_LENGTH = 10
ROW_WORDS = {"parquet": "row", "layer": "feature", "shapefile": "feature"}
UNSAVED_FORMULA = "(formula with no saved value)"
# What a spreadsheet shows in place of a value: #REF!, #N/A and their kin in any language, and ##### for no room.
ERROR_CELL = r"^(#[¡¿]?[A-ZÀ-Þ/0_.]{2,}[!?]|#N/?[ABDV]|#{3,}|Err:\d{3}|\(formula with no saved value\))$"
UNSAVED = "is a formula with no saved value. Open the workbook in a spreadsheet program, and save it again."
BROKEN = "is a spreadsheet's error, and no value. Correct the cell."


@dataclass(frozen=True)
class TextTable:
    """A table whose cells are all trimmed text. `form` is its delimiter, or the kind of file it came from.

    `short_lines` are those at the end of a text file that had too few cells, and were filled up with blanks.
    A layer's `geometry` has a shape for each line. `inferred` caches what takes all of the columns to work out.
    """

    file: str
    headers: tuple[str, ...]
    columns: tuple[Column, ...]
    lines: Indices
    form: str
    report: Report
    decimal: str | None = None
    short_lines: frozenset[int] = frozenset()
    geometry: Geometry | None = None
    inferred: dict[str, set[str]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    def line(self, row: int) -> str:
        return f"{ROW_WORDS.get(self.form, 'line')} {self.lines[row]}"

    def where(self, row: int) -> str:
        return f"{self.file}, {self.line(row)}"

    def cell(self, row: int, column: int) -> str:
        cells = self.columns[column]
        return str(cells.values[int(cells.codes[row])].as_py())

    def row(self, row: int) -> list[str]:
        return [self.cell(row, column) for column in range(len(self.columns))]

    def filter(self, kept: Mask) -> "TextTable":
        return replace(self, columns=tuple(column.take(kept) for column in self.columns), lines=self.lines[kept])

    def groups(self, column: int, among: Mask | None = None) -> Iterator[tuple[str, int, int]]:
        """Yield each value of a column, its first row and its number of rows, `among` some rows or in all."""
        rows = np.arange(len(self)) if among is None else np.flatnonzero(among)
        cells = self.columns[column].take(rows)
        return zip(cells.values.to_pylist(), rows[cells.first_rows()].tolist(), cells.counts().tolist(), strict=True)

    def refuse(self, bad: Mask, column: int, complaint: str) -> None:
        """Record a problem for the rows of each `bad` value of a column, naming its line and value."""
        if bad.any():
            rows = np.flatnonzero(bad[self.columns[column].codes]).tolist()
            self.report.refuse((self._problem(row, column, complaint) for row in rows), len(rows), self.file)

    def refuse_unsaved(self, column: int) -> None:
        if self.form == "workbook":
            self.refuse(self.columns[column].among([UNSAVED_FORMULA]), column, UNSAVED)

    def _problem(self, row: int, column: int, complaint: str) -> str:
        # Whichever check a broken cell fails, it has one cause and one remedy.
        if (cell := self.cell(row, column)) == UNSAVED_FORMULA:
            return f"{self.where(row)}: {self.headers[column]} {UNSAVED}"
        return f"{self.where(row)}: {self.named(row, column)} {BROKEN if re.match(ERROR_CELL, cell) else complaint}"

    def named(self, row: int, column: int) -> str:
        return f"{self.headers[column]} {quoted(self.cell(row, column))}"

    def note(
        self,
        kind: str,
        message: str,
        row: int | None = None,
        rows: int | None = None,
        boats: float | None = None,
        warn: bool = False,
    ) -> None:
        line = None if row is None else int(self.lines[row])
        count = None if rows is None else int(rows)
        self.report.notes.append(Note(self.file, kind, message, line, count, boats, "warning" if warn else "note"))

    def find_all(self, *names: str) -> list[int]:
        """Return the columns with any of `names`, in any case or spacing, in the order of the names."""
        if self.form == "shapefile":
            names = tuple(spelling for name in names for spelling in (name, name[:SHAPEFILE_HEADER_LENGTH]))
        order = {key: place for place, key in enumerate(dict.fromkeys(map(header_key, names)))}
        found = sorted((order[key], at) for at, key in enumerate(map(header_key, self.headers)) if key in order)
        return [at for _, at in found]

    def find(self, *names: str) -> int | None:
        """Return the column with the first of `names` that is there."""
        for name in names if self.find_all(*names) else ():
            alike = self.find_all(name)
            found = [at for at in alike if self.headers[at] == name] or alike
            if any(self.columns[at].to_pylist() != self.columns[found[0]].to_pylist() for at in found[1:]):
                raise InputError(f"{self.file}: two columns are named {quoted(name)}. Rename or remove one.")
            if found:
                return found[0]
        return None

    def missing(self, name: str, remedy: str) -> str:
        return (
            f"{self.file}: there is no column {quoted(name)}.{did_you_mean(name, self.headers)} "
            f"The columns are {listed(filter(None, self.headers), 15) or 'unnamed'}. {remedy}"
        )


@lru_cache(maxsize=4096)
def header_key(header: str) -> str:
    """Reduce a header to what stays the same however it is typed.

    >>> header_key(" Site ID"), header_key("site_id")
    ('siteid', 'siteid')
    """
    return re.sub(r"[\W_]+", "", header.casefold()) or header


def find_header(candidates: Mapping[str, Sequence[Sequence[str]]], score: Recognizer) -> tuple[str, int, int]:
    """Among the first rows of each way to read a file, pick a header: its key, its row and its score.

    Where none is recognised, the fullest row serves, so that an error can list the columns.
    """
    ranked = [
        (points := score(cells), 0 if points else sum(map(bool, cells)), -row, len(cells), -order, key)
        for order, (key, rows) in enumerate(candidates.items())
        for row, cells in enumerate([cell.strip(BLANKS) for cell in raw] for raw in rows)
    ]
    points, _, row, _, _, key = max(ranked)
    return key, -row, points


def gather(file: str, rows: Iterable[tuple[int, Sequence[str]]], width: int) -> tuple[tuple[Column, ...], Indices]:
    """Turn numbered rows of `width` cells into columns, holding only a batch as Python objects."""
    parts: list[list[Column]] = [[] for _ in range(width)]
    lines, total, rows = [np.zeros(0, dtype=np.int64)], 0, iter(rows)
    size = max(CELLS_PER_BATCH // width, 500)
    while batch := [row for _, row in zip(range(size), rows, strict=False)]:
        total += len(batch)
        limits.enforce_shape(file, total, width)
        lines.append(np.array([line for line, _ in batch]))
        for column, cells in zip(parts, zip(*(cells for _, cells in batch), strict=True), strict=True):
            column.append(Column.of(cells))
    return tuple(map(Column.joined, parts)), np.concatenate(lines)
