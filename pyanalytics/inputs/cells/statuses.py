"""What a word says of a species at a site: that it is there, that it is not, or nothing that we know."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyanalytics.inputs.cells.spelling import fold, words_of
from pyanalytics.inputs.cells.values import MISSING, NO, YES
from pyanalytics.inputs.cells.years import year_of
from pyanalytics.inputs.formats.table import ERROR_CELL, TextTable
from pyanalytics.numerics.arrays import Mask

PRESENT = re.compile(
    "present|presence|(locally )?established|collected|stocked|confirmed|verified|infested|positive|detected|listed"
    "|observed|found|x"
)
GONE = re.compile("eradicated|extirpated|eliminated|delisted|de listed")
ABSENT = re.compile(
    f"absent|absence|failed( introduction| population| to establish)?|negative|uninfested|undetected|{GONE.pattern}"
    "|no detections?|non ?detect(ion)?|(not|none|never|no longer) (present|infested|detected|observed|found|listed)"
)
DATE = re.compile(r"(\b(in|since|as of|surveyed|sampled) )*\b(\d\d?[-/.]){0,2}\d{4}([-/.]\d\d?){0,2}\b")


@dataclass(frozen=True)
class Statuses:
    """Reads status words: the usual ones, and those that the user has named as `uninfested`.

    A species that was eradicated after the year `as_of` was still there then.
    """

    uninfested: Sequence[str] = ()
    as_of: int | None = None

    def says(self, cell: str) -> bool | None:
        """Return whether a cell says infested, or None if we cannot tell.

        >>> [Statuses(["U"]).says(cell) for cell in ["Present", "Eradicated (2015)", "u", "not eradicated"]]
        [True, False, False, None]
        """
        if self.as_of is not None and says_gone(cell) and year_of(cell) > self.as_of:
            return True
        typed, words = fold(cell), _without_date(cell)
        if typed in map(fold, self.uninfested) or typed in NO or ABSENT.fullmatch(words):
            return False
        return True if typed in YES or PRESENT.fullmatch(words) else None

    def of_sites(self, table: TextTable, column: int) -> list[bool | None]:
        """Read a species' column of the sites, where each row must say yes or no."""
        cells = table.columns[column]
        answers = list(map(self.says, cells.values.to_pylist()))
        table.refuse(
            np.array([answer is None for answer in answers]),
            column,
            "is neither yes nor no. Write 1 or 0 (or yes/no, TRUE/FALSE, Y/N). "
            "If it means not infested, pass it as --uninfested.",
        )
        return [answers[code] for code in cells.codes.tolist()]

    def of_records(self, table: TextTable, column: int, among: Mask, blank_infests: bool = True) -> Mask:
        """Mark the rows `among` a list that this column lets infest. An unknown word infests, with a warning."""
        cells = table.columns[column]
        infests = np.ones(len(cells.values), dtype=bool)
        groups = [(cell, row, rows, self.says(cell)) for cell, row, rows in table.groups(column, among)]
        has_absences = any(answer is False for *_, answer in groups)
        for cell, row, rows, answer in groups:
            named = table.named(row, column)
            if answer is None and cell.lower() in MISSING and not re.match(ERROR_CELL, cell):
                answer = blank_infests and cell.lower() != "none"
                # Being on the list says enough, unless the list holds absences too.
                answer = None if answer and has_absences else answer
            if answer is False:
                infests[cells.codes[row]] = False
                table.note("absent", f"a record with {named} does not infest", row, rows)
            elif answer is None and (blank_infests or not DATE.fullmatch(cell)):
                message = f"{named} is no status that we know, so it infests; if it should not, pass it as --uninfested"
                table.note("unknown_status", message, row, rows, warn=True)
        return among & infests[cells.codes]


def says_gone(cell: str) -> bool:
    """Say whether a status tells of a population that was there and is no more."""
    return GONE.fullmatch(_without_date(cell)) is not None


def rows_saying_gone(table: TextTable, column: int) -> Mask:
    cells = table.columns[column]
    return np.array(list(map(says_gone, cells.values.to_pylist())), dtype=bool)[cells.codes]


def _without_date(cell: str) -> str:
    # A status with a question mark is uncertain, so it must not match the word without one.
    return "" if "?" in cell else " ".join(words_of(DATE.sub("", cell.casefold())))
