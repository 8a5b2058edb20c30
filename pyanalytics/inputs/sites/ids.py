"""Match the ids in other files to those of the sites file."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyanalytics.errors import listed, quoted
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Indices, Mask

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
    def _exact(self) -> dict[str, int]:
        return {site_id: number for number, site_id in enumerate(self.ids)}

    @cached_property
    def by_spelling(self) -> dict[str, list[int]]:
        alike = defaultdict(list)
        for number, site_id in enumerate(self.ids):
            alike[spelling_key(site_id)].append(number)
        return dict(alike)

    def candidates(self, typed: str) -> list[int]:
        """Return the site with exactly this id, or else all those with another spelling of it."""
        if typed in self._exact:
            return [self._exact[typed]]
        return self.by_spelling.get(spelling_key(typed), [])

    def match(self, table: TextTable, column: int) -> Indices:
        """Return each row's site, or UNKNOWN or AMBIGUOUS, and report the ids that are spelled another way."""
        cells = table.columns[column]
        typed = cells.values.to_pylist()
        found = list(map(self.candidates, typed))
        is_respelled = np.array(
            [bool(sites) and cell not in self._exact for cell, sites in zip(typed, found, strict=True)], dtype=bool
        )
        if is_respelled.any():
            self.report_spellings(table, column, is_respelled[cells.codes])
        sites = [each[0] if len(each) == 1 else AMBIGUOUS if each else UNKNOWN for each in found]
        return np.array(sites, dtype=np.int64)[cells.codes]

    def report_spellings(self, table: TextTable, column: int, among: Mask) -> None:
        """Note the ids of some rows that are spelled otherwise than a site's, and refuse those that fit several."""
        problems = []
        for typed, row, rows in table.groups(column, among):
            if len(ids := [self.ids[site] for site in self.candidates(typed)]) > 1:
                remedy = f"Spell it as in {self.source}."
                problems.append(
                    f"{table.where(row)}: {table.named(row, column)} could be any of {listed(ids)}. {remedy}"
                )
            elif ids and ids != [typed]:
                table.note("other_spelling", f"id {quoted(typed)} was read as {quoted(ids[0])}", row, rows)
        table.report.refuse(problems, len(problems), table.file)

    def knows(self, typed: str) -> bool:
        return bool(self.candidates(typed))
