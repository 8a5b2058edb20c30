"""What a manager may ask, and which combinations have a meaning."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyanalytics.centrality.strategies import LEVELS, METRICS
from pyanalytics.errors import InputError
from pyanalytics.options import parsers
from pyanalytics.options.fields import flag, option
from pyanalytics.options.frames import Source, is_data_frame

OF_A_RANKING = (
    "region",
    "all_regions",
    "species",
    "stations",
    "costs",
    "differ_by",
    "metric",
    "information",
    "time_limit",
)
NAME_THE_AREA = "Name the area with either --region or --all-regions."
# Any of these asks for a roster.
OF_A_ROSTER = ("hours", "wage", "shifts", "ramps", "compliance", "min_hours", "roster")
NOT_WITH_A_GIVEN_ROSTER = (
    *("hours", "money", "target", "stations", "min_hours"),
    *("lock_in", "lock_out", "keep_current", "alternatives", "explain"),
)

_money = parsers.amount("an amount of 0 or more", lambda amount: amount >= 0)
parse_hours = parsers.amount("a number of hours of 0 or more", lambda amount: 0 <= amount <= 1e15)


def _file_or_rows(value: Any) -> Source:
    """A file or a data frame, or else a list of rows, as TOML and JSON hold a table."""
    if not isinstance(value, list | tuple) or not all(isinstance(row, Mapping) for row in value):
        return parsers.source(value)
    import pyarrow as pa

    headers = dict.fromkeys(header for row in value for header in row)
    try:
        return parsers.source(pa.table({header: [row.get(header) for row in value] for header in headers}))
    except (pa.ArrowException, TypeError, OverflowError):
        raise ValueError("a table whose columns each hold text or numbers") from None


def _site_or_file(value: Any) -> str | Source:
    if is_data_frame(value):
        return parsers.source(value)
    return value if isinstance(value, Path) else parsers.text(value)


@dataclass(frozen=True)
class Names:
    """The options that name something to look up: regions, species, sites, files and columns."""

    region: tuple[str, ...] = option((), parsers.text, "NAME", "a region of the area, if the sites have several")
    all_regions: bool = option(False, parsers.yes_or_no, None, "plan for all regions as one area")
    species: tuple[str, ...] = option((), parsers.text, "NAME", "a species to stop (default: all)")
    lock_in: tuple[str | Source, ...] = option((), _site_or_file, "SITE", "must have a station: id, name or file")
    lock_out: tuple[str | Source, ...] = option((), _site_or_file, "SITE", "cannot have one: id, name or file")
    keep_current: bool = option(False, parsers.yes_or_no, None, "lock in today's stations, which count against limits")
    costs: Source | None = option(None, _file_or_rows, "FILE", "site_id and cost, in place of the sites' costs")
    shifts: Source | None = option(None, _file_or_rows, "FILE", "shift, hours and share (default: the study's)")
    ramps: str | None = option(None, parsers.text, "COLUMN", "a column of the sites: ramps (default: the study's)")
    min_hours: tuple[str, ...] = option((), parsers.for_species, "SITE[/RAMP]=N", "the least hours at a site or a ramp")
    roster: Source | None = option(None, _file_or_rows, "FILE", "score this roster: site_id, ramp, shift, inspectors")


@dataclass(frozen=True)
class Terms:
    """The limits, the goal and the comparisons asked for, which a solver takes as they are."""

    stations: int | None = option(None, parsers.count, "N", "at most this many stations")
    money: float | None = option(None, _money, "AMOUNT", "spend at most this much")
    target: float | None = option(None, parsers.share, "SHARE", "the cheapest plan that inspects this share")
    hours: float | None = option(None, parse_hours, "N", "a roster of at most N hours (default: last season's)")
    wage: float | None = option(None, parsers.wage, "AMOUNT", "an inspector's cost for an hour: --money buys hours")
    compliance: float | None = option(None, parsers.share, "SHARE", "of boats that stop for an inspector (default: 1)")
    protect: str | None = option(None, parsers.text, "COLUMN", "a column of the sites: the weight of a boat arriving")
    outbound: bool = option(False, parsers.yes_or_no, None, "also count infective boats that leave the area")
    alternatives: int = option(0, parsers.count, "K", "also give the K next best plans")
    differ_by: int | None = option(
        None, parsers.positive_count, "N", "each alternative drops N or more sites of every earlier plan (default: 1)"
    )
    explain: bool = option(False, parsers.yes_or_no, None, "say what is lost if each site is ruled out")
    metric: str | None = option(None, parsers.one_of(*METRICS), "METRIC", "follow a ranking: " + ", ".join(METRICS))
    information: str | None = option(
        None, parsers.one_of(*LEVELS), "LEVEL", "what that ranking knows: " + ", ".join(LEVELS)
    )
    time_limit: float = option(60.0, parsers.seconds, "SECONDS", "stop searching after this long")


@dataclass(frozen=True)
class Request(Terms, Names):
    """The options of `pyanalytics plan`, and of a named plan in study.toml."""

    def __post_init__(self) -> None:
        problems = []
        if self.region and self.all_regions:
            problems.append(NAME_THE_AREA)
        if self.differ_by is not None and not self.alternatives:
            problems.append("--differ-by applies only to --alternatives.")
        if self.metric is None and self.information is None:
            problems += self._problems_of_a_roster()
        elif None in (self.metric, self.information, self.stations):
            problems.append("A plan by ranking needs all of --metric, --information and --stations.")
        elif extra := self._given(*(name for name in vars(self) if name not in OF_A_RANKING)):
            problems.append(
                f"A ranking takes its top sites as they come, so --metric cannot go with {', '.join(extra)}."
            )
        if problems:
            raise InputError(*problems)

    @property
    def roster_options(self) -> list[str]:
        return self._given(*OF_A_ROSTER)

    def _given(self, *names: str) -> list[str]:
        return [flag(name) for name in names if getattr(self, name) != getattr(Request, name)]

    def _problems_of_a_roster(self) -> Iterator[str]:
        if self.roster_options and self.costs is not None:
            yield "--costs prices stations, and a roster pays by the hour. Use --wage in its place."
        if self.roster is not None and (extra := self._given(*NOT_WITH_A_GIVEN_ROSTER)):
            yield f"--roster scores a roster as it stands, so it cannot go with {', '.join(extra)}."

    def input_files(self, folder: Path) -> Iterator[tuple[str, Source]]:
        """List each file that the request may read, with its role. A lock may be a site's name, and no file."""
        for role, source in (("costs", self.costs), ("shifts", self.shifts), ("roster", self.roster)):
            if source is not None:
                yield role, source
        for lock in (*self.lock_in, *self.lock_out):
            yield "locks", folder / lock if isinstance(lock, str) else lock
