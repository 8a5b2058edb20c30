"""Match the ids in other files to those of the sites file."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyanalytics.errors import counted, listed, quoted
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Floats, Indices, Mask

UNKNOWN, AMBIGUOUS = -1, -2
# County, lake and basin, as the Minnesota DNR writes them.
DASHED_LAKE_NUMBER = re.compile(r"(\d{1,2})-(\d{4})(?:-?(\d{2}))?", re.ASCII)
WHOLE_NUMBER = re.compile(r"(\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:[.]0+|,0)?", re.ASCII)


def spelling_key(site_id: str) -> str:
    """Reduce an id to what survives a spreadsheet or a typist.

    >>> {spelling_key(typed) for typed in ["1-0001", "01-0001-00", "01000100", "1000100.0"]}
    {'1000100'}
    >>> spelling_key("0E0") == spelling_key("0E8")
    False
    """
    if site_id.isascii() and site_id.isalnum():
        return (site_id.lstrip("0") or "0") if site_id.isdigit() else site_id.lower()
    key = "".join(unicodedata.normalize("NFKC", site_id).casefold().split())
    key = re.sub(r"""^="(.*)"$|^'(.*)""", r"\1\2", re.sub("[\u2010-\u2015]", "-", key))
    if lake := DASHED_LAKE_NUMBER.fullmatch(key):
        key = lake[1] + lake[2] + (lake[3] or "00")
    if whole := WHOLE_NUMBER.fullmatch(key):
        key = whole[1].replace(",", "").lstrip("0") or "0"
    return key


@dataclass(frozen=True)
class SiteIndex:
    """The known ids, the name of the `source` that lists them, and their `header` there."""

    ids: Sequence[str]
    source: str
    header: str = ""

    @cached_property
    def exact(self) -> dict[str, int]:
        return {site_id: number for number, site_id in enumerate(self.ids)}

    @cached_property
    def by_spelling(self) -> dict[str, list[int]]:
        alike = defaultdict(list)
        for number, site_id in enumerate(self.ids):
            alike[spelling_key(site_id)].append(number)
        return dict(alike)

    def candidates(self, typed: str) -> list[int]:
        """Return the site with exactly this id, or else all those with another spelling of it."""
        if typed in self.exact:
            return [self.exact[typed]]
        return self.by_spelling.get(spelling_key(typed), [])

    def match(self, table: TextTable, column: int) -> Indices:
        """Return each row's site, or UNKNOWN or AMBIGUOUS. Other spellings are noted, doubtful ones refused."""
        cells = table.columns[column]
        sites = np.full(len(cells.values), UNKNOWN)
        respelled = {}
        for value, typed in enumerate(cells.values.to_pylist()):
            if found := self.candidates(typed):
                sites[value] = found[0] if len(found) == 1 else AMBIGUOUS
                if typed not in self.exact:
                    respelled[value] = typed
        if respelled:
            first_rows, counts, doubts = cells.first_rows(), cells.counts(), []
            for value, typed in respelled.items():
                if sites[value] == AMBIGUOUS:
                    doubts.append(self.doubt(table, first_rows[value], column))
                else:
                    message = f"id {quoted(typed)} was read as {quoted(self.ids[sites[value]])}"
                    table.note("other_spelling", message, first_rows[value], counts[value])
            table.report.refuse(doubts, len(doubts), table.file)
        return sites[cells.codes]

    def knows(self, typed: str) -> bool:
        return bool(self.candidates(typed))

    def doubt(self, table: TextTable, row: int, column: int) -> str:
        """Word the problem of an id that is another spelling of several sites."""
        typed = table.cell(row, column)
        return (
            f"{table.where(row)}: {table.headers[column]} {quoted(typed)} could be any of "
            f"{listed(self.ids[site] for site in self.candidates(typed))}. Spell it as in {self.source}."
        )


@dataclass(frozen=True)
class Tally:
    """One value of a column, the first row that has it, and the rows and boats that do."""

    value: str
    row: int
    rows: int
    boats: float

    def __str__(self) -> str:
        return f"{counted(self.rows, 'row')}, {counted(self.boats, 'boat')}"


def tally(table: TextTable, column: int, among: Mask, boats: Floats) -> list[Tally]:
    """Group some rows by their value in one column, in the order of the file."""
    if not among.any():
        return []
    totals = np.bincount(table.columns[column].take(among).codes, np.nan_to_num(boats[among]))
    return [Tally(*group, total) for group, total in zip(table.groups(column, among), totals.tolist(), strict=True)]
