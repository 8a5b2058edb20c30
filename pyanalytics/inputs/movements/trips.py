"""What every form of movements comes down to, and the rule for sites that are not known."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.movements.unmatched import Unmatched
from pyanalytics.inputs.sites.ids import UNKNOWN, SiteIndex
from pyanalytics.inputs.sites.names import NameIndex
from pyanalytics.numerics.arrays import Floats, Indices, Mask

# Text with three letters in a row could be a name.
LIKE_A_NAME = re.compile(r"[^\W\d_]{3}")
# The label of a row or column of totals, as spreadsheets, R and pandas write it.
MARGIN = re.compile(r"(?i)(.+ )?((sub)?totals?( .+)?|sums?):?|\(?all\)?|all (origins|destinations|sites|lakes)")
# A column with more different values than this, of which none is a site, does not hold our ids.
FEW_VALUES = 2


@dataclass(frozen=True)
class Trips:
    """Boats between sites, by their numbers in the site index. A pair may repeat.

    In a survey, `is_arrival` marks the trips that were reported at their destination. The others were at their origin.
    """

    origin: Indices
    destination: Indices
    boats: Floats
    is_arrival: Mask | None = None

    def usable(self) -> "Trips":
        kept = (self.origin >= 0) & (self.destination >= 0) & (self.boats > 0)
        if kept.all():
            return self
        is_arrival = None if self.is_arrival is None else self.is_arrival[kept]
        return Trips(self.origin[kept], self.destination[kept], self.boats[kept], is_arrival)


@dataclass(frozen=True)
class Matching:
    """The sites that trips may name, by id or by one of their `names`, and whether to `drop` trips to any other.

    Surveys add a row to `unmatched` for each answer that gives no trip.
    """

    index: SiteIndex
    drop: bool
    names: NameIndex = field(default_factory=NameIndex)
    unmatched: list[Unmatched] = field(default_factory=list)

    def knows(self, typed: str) -> bool:
        """Say whether a cell is a site's id or name."""
        return bool(self.candidates(typed))

    def is_margin(self, label: str) -> bool:
        return MARGIN.fullmatch(label) is not None and not self.knows(label)

    def is_id_and_name(self, typed: str) -> bool:
        """Say whether an id is its site's name as well, as it is where the sites file has only names."""
        if not LIKE_A_NAME.search(typed) or any(map(str.isdigit, typed)):
            return False
        return not set(self.index.candidates(typed)).isdisjoint(self.names.candidates(typed))

    def candidates(self, typed: str, places: Sequence[str] = ()) -> list[int]:
        """Return the sites with an id, or else those with a name. Only a name must lie in all of `places`."""
        if by_id := self.index.candidates(typed):
            is_checked = places and self.is_id_and_name(typed)
            return by_id if not is_checked or by_id[0] in (there := self.names.candidates(typed, places)) else there
        return self.names.candidates(typed, places) if any(map(str.isalpha, typed)) else []

    def pairs(self, table: TextTable, origin: int, destination: int, boats: Floats) -> Trips:
        """Match both ends of each row."""
        origins, destinations = self._match(table, origin), self._match(table, destination)
        is_total = self._totals(table, origin, origins) | self._totals(table, destination, destinations)
        if is_total.any():
            table.note("totals", "rows of totals were skipped", int(is_total.argmax()), is_total.sum())
        for column, sites in ((origin, origins), (destination, destinations)):
            # This is the wrong column or the wrong sites file, and dropping would leave no trip at all.
            if len(given := table.columns[column].values) > FEW_VALUES and (sites == UNKNOWN).all():
                raise InputError(
                    f"{table.file}: no {table.headers[column]} is in {self.index.source}. They are "
                    f"{listed(given.to_pylist())}, and its ids are {listed(self.index.ids)}. Use the same ids in both."
                )
        no_origin = (origins == UNKNOWN) & ~is_total
        self.unknown(table, origin, no_origin, boats)
        # A row that is dropped loses its boats once, even if both of its ends are unknown.
        self.unknown(table, destination, (destinations == UNKNOWN) & ~is_total & ~(no_origin & self.drop), boats)
        return Trips(origins, destinations, boats).usable()

    def _match(self, table: TextTable, column: int) -> Indices:
        """Return each row's site, by its id or else by a name that only one site has."""
        sites, cells = self.index.match(table, column), table.columns[column]
        if not (is_unknown := sites == UNKNOWN).any():
            return sites
        named = np.full(len(cells.values), UNKNOWN)
        for typed, row, rows in table.groups(column, is_unknown):
            if LIKE_A_NAME.search(typed) and len(found := self.names.candidates(typed)) == 1:
                named[cells.codes[row]] = found[0]
                self.note_name(table, column, typed, found[0], row, rows)
        return np.where(is_unknown, named[cells.codes], sites)

    def _totals(self, table: TextTable, column: int, sites: Indices) -> Mask:
        is_unknown: Mask = sites == UNKNOWN
        if not is_unknown.any():
            return is_unknown
        cells = table.columns[column]
        labels = [cell for cell, _, _ in table.groups(column, is_unknown) if self.is_margin(cell)]
        return np.asarray(cells.exactly(labels)[cells.codes])

    def note_name(self, table: TextTable, column: int, name: str, site: int, row: int, rows: int) -> None:
        message = f"{table.headers[column]} {quoted(name)} was read as site {quoted(self.index.ids[site])}"
        table.note("named_site", message, row, rows)

    def any_of(self, sites: Sequence[int]) -> str:
        return f"could be any of {listed(self.index.ids[site] for site in sites)}"

    def unknown(self, table: TextTable, column: int, rows: Mask, boats: Floats) -> None:
        """Refuse, or note as lost, the `rows` whose cell in `column` is no site."""
        if not rows.any():
            return
        totals = np.bincount(table.columns[column].take(rows).codes, np.nan_to_num(boats[rows])).tolist()
        problems, droppable = [], []
        for (cell, row, count), lost in zip(table.groups(column, rows), totals, strict=True):
            said, size = table.named(row, column), f"({counted(count, 'row')}, {counted(lost, 'boat')})"
            # A blank or an ambiguous name is likely to stand for a known site, so dropping it is no remedy.
            if not cell:
                cause = f"{table.headers[column]} is blank"
                problem = (
                    f"{cause} {size}. Fill it in, as a pivot table's Repeat All Item Labels does, or remove the row."
                )
            elif len(namesakes := self.candidates(cell)) > 1:
                cause = f"{said} {self.any_of(namesakes)}"
                problem = f"{cause} {size}. Give its id."
            else:
                cause, problem = f"{said} is not a site", f"{said} is not in {self.index.source} {size}."
                droppable.append(lost)
            if self.drop:
                table.note("unknown_site", f"trips were left out because {cause}", row, count, lost, warn=True)
            else:
                problems.append(f"{table.where(row)}: {problem}")
        table.report.refuse(problems, len(problems), table.file)
        if droppable and not self.drop:
            remedy = "Add those sites, or pass --unknown-sites drop to leave their trips out"
            table.report.problems.append(f"{remedy} ({counted(sum(droppable), 'boat')}).")
