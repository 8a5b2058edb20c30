"""Make one site of all the rows that have its id, as in a file with a row for each ramp."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyanalytics.errors import quoted
from pyanalytics.inputs.cells.coordinates import on_sphere
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Floats, Indices

# Few lakes have ramps farther apart than this.
WIDEST_KM = 50


@dataclass(frozen=True)
class SiteRows:
    """`first` holds each site's first row, `later` the other rows, and `site` each row's site."""

    table: TextTable
    id_column: int
    first: Indices
    later: list[int]
    site: Indices

    @staticmethod
    def of(table: TextTable, id_column: int) -> "SiteRows":
        # A workbook's number 7 and its text 7 are one id.
        site = table.columns[id_column].to_arrow().dictionary_encode().indices.to_numpy().astype(np.int64)
        first = np.unique(site, return_index=True)[1]
        later = np.flatnonzero(first[site] != np.arange(len(site))).tolist()
        rows = SiteRows(table, id_column, first, [row for row in later if table.cell(row, id_column)], site)
        for row in rows.later:
            message = f"{rows._site(row)} repeats {table.line(first[site[row]])}, and the rows were merged"
            table.note("repeated_site", message, row, 1)
        return rows

    def firsts(self, cells: Sequence[Any]) -> list[Any]:
        """Give each site the first value that is not blank."""
        if len(self.first) == len(cells):
            return list(cells)
        return [cells[row] for row in self._filled([cell is not None for cell in cells])]

    def agreed(self, cells: Sequence[Any], column: int) -> list[Any]:
        """Give each site the value that its rows share, and refuse those that differ."""
        problems = [
            f"{self.table.where(row)}: {self._difference(row, other, column)}. Keep one of the rows."
            for row, other in self._differing(cells)
        ]
        self.table.report.refuse(problems, len(problems), self.table.file)
        return self.firsts(cells)

    def largest(self, cells: Sequence[Any], column: int) -> list[Any]:
        """Give each site the largest of its values: a station at any ramp is one at the site."""
        merged = self.firsts(cells)
        for row, other in self._differing(cells):
            merged[self.site[row]] = max(merged[self.site[row]], cells[row])
            is_answer = isinstance(cells[row], bool)
            outcome = "it counted as yes" if is_answer else "the largest was used; to use another, give it in each row"
            message = f"{self._difference(row, other, column)}, so {outcome}"
            self.table.note("any_row" if is_answer else "largest_row", message, row, 1, warn=not is_answer)
        return merged

    def position(self, pairs: Floats) -> Floats:
        """Give each site its first whole position."""
        return pairs[self._filled((~np.isnan(pairs.sum(axis=1))).tolist())]

    def warn_if_scattered(self, degrees: Floats) -> None:
        apart = np.linalg.norm(on_sphere(degrees) - on_sphere(self.position(degrees))[self.site], axis=1)
        for row in np.flatnonzero(apart > WIDEST_KM).tolist():
            message = f"{self._site(row)} has rows {apart[row]:,.0f} km apart; if they are two sites, give each an id"
            self.table.note("scattered_site", message, row, 1, warn=True)

    def _filled(self, is_filled: Sequence[bool]) -> list[int]:
        chosen: list[int] = self.first.tolist()
        for row in self.later:
            if is_filled[row] and not is_filled[chosen[self.site[row]]]:
                chosen[self.site[row]] = row
        return chosen

    def _differing(self, cells: Sequence[Any]) -> list[tuple[int, int]]:
        chosen = self._filled([cell is not None for cell in cells]) if self.later else []
        pairs = ((row, chosen[self.site[row]]) for row in self.later if cells[row] is not None)
        return [(row, other) for row, other in pairs if cells[row] != cells[other]]

    def _site(self, row: int) -> str:
        return f"site {quoted(self.table.cell(row, self.id_column))}"

    def _difference(self, row: int, other: int, column: int) -> str:
        table = self.table
        said = quoted(table.cell(other, column))
        return f"{self._site(row)} has {table.named(row, column)}, but {said} on {table.line(other)}"
