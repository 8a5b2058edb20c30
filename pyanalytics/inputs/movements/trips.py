"""What every form of movements comes down to, and the rule for sites that are not known."""

from dataclasses import dataclass, field

from pyanalytics.errors import counted, quoted
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.movements.unmatched import Unmatched
from pyanalytics.inputs.sites.ids import UNKNOWN, SiteIndex, tally
from pyanalytics.inputs.sites.names import NameIndex
from pyanalytics.numerics.arrays import Floats, Indices, Mask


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
    """The sites that trips may name, and whether to `drop` those that name another.

    Surveys may name sites by their `names`, and add a row to `unmatched` for each answer that gives no trip.
    """

    index: SiteIndex
    drop: bool
    names: NameIndex = field(default_factory=NameIndex)
    unmatched: list[Unmatched] = field(default_factory=list)

    def knows(self, typed: str) -> bool:
        """Say whether a cell is a site's id or name."""
        return self.index.knows(typed) or bool(self.names.candidates(typed))

    def pairs(self, table: TextTable, origin: int, destination: int, boats: Floats) -> Trips:
        """Match both ends of each row."""
        origins, destinations = self.index.match(table, origin), self.index.match(table, destination)
        self.unknown(table, origin, origins == UNKNOWN, boats)
        # When they are dropped, a row's boats are lost once, though both its ends be unknown.
        counted_already = (origins == UNKNOWN) & self.drop
        self.unknown(table, destination, (destinations == UNKNOWN) & ~counted_already, boats)
        return Trips(origins, destinations, boats).usable()

    def unknown(self, table: TextTable, column: int, rows: Mask, boats: Floats) -> None:
        """Refuse, or note as lost, the `rows` whose id in `column` is no site."""
        groups, name = tally(table, column, rows, boats), table.headers[column]
        if self.drop:
            for group in groups:
                message = f"trips were left out because {name} {quoted(group.value)} is not a site"
                table.note("unknown_site", message, group.row, group.rows, group.boats, warn=True)
        elif groups:
            problems = (
                f"{table.where(group.row)}: {name} {quoted(group.value)} is not in {self.index.source} ({group})."
                for group in groups
            )
            table.report.refuse(problems, len(groups), table.file)
            lost = counted(sum(group.boats for group in groups), "boat")
            table.report.problems.append(
                f"Add those sites, or pass --unknown-sites drop to leave their trips out ({lost})."
            )
