"""Every setting of a refresh. Each is a flag, a key of study.toml and an argument of `refresh`."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from pyanalytics.errors import InputError, listed
from pyanalytics.inputs.headers import HEADERS
from pyanalytics.inputs.season.periods import dates_of_year, times_of_day
from pyanalytics.options import parsers
from pyanalytics.options.fields import Option, option
from pyanalytics.options.frames import Source
from pyanalytics.options.parsers import for_species, path, source, text, yes_or_no
from pyanalytics.planning.request import Request

WITHOUT_EFFECT = ("warehouse", "workers", "scheduler", "memory_limit", "rebuild", "folder")

_budget = parsers.number("a share from 0.000001 to 1", lambda amount: 1e-6 <= amount <= 1)
_positive = parsers.number("a number above 0", lambda amount: 0 < amount <= 1e15)
_years_ahead = parsers.number("a whole number of years from 1 to 30", lambda amount: 1 <= amount <= 30, int)
_year = parsers.number("a year, such as 2019", lambda amount: 1600 <= amount < 2200, int)


def _encoding(value: Any) -> str:
    try:
        "a".encode(text(value))
    except (LookupError, UnicodeError):
        raise ValueError("a known encoding, such as cp1250") from None
    return text(value)


def _word(value: Any) -> str:
    """A blank cell can be a user's word too."""
    return "" if isinstance(value, str) and not value.strip() else text(value)


def _season_dates(value: Any) -> str:
    if len(dates_of_year(text(value))) != 1:
        raise ValueError('one period within a calendar year, such as "May 15 to Sep 15"')
    return text(value)


def _season_times(value: Any) -> str:
    start, end = times_of_day(text(value))
    if end < start:
        raise ValueError('a time and a later one of the same day, such as "6:00-20:00"')
    return text(value)


def _memory(value: Any) -> str:
    if not re.fullmatch(r"[1-9]\d{0,5}(\.\d+)? ?[MGT]i?B", str(value), re.IGNORECASE):
        raise ValueError("an amount of memory, such as 8GB")
    return str(value)


def _columns(value: Any) -> dict[str, dict[str, str]]:
    if not isinstance(value, Mapping) or not value.keys() <= HEADERS.keys():
        raise ValueError(f"a table of headers for {listed(HEADERS, 20)}")
    if isinstance(inspections := value.get("inspections"), Mapping):
        # The site goes by the timesheet's name for it too.
        named = {"inspection_site" if name in ("site", "site_id") else name: to for name, to in inspections.items()}
        value = {**value, "inspections": named}
    for kind, mapped in value.items():
        if not isinstance(mapped, Mapping) or not mapped.keys() <= HEADERS[kind].keys():
            raise ValueError(f"a table that maps the columns of {kind}, which are {listed(HEADERS[kind], 20)}")
    return {kind: {name: text(header) for name, header in mapped.items()} for kind, mapped in value.items()}


@dataclass(frozen=True)
class Study:
    """What to read, what to compute, and where. Files of locks in `plans` are found from `folder`."""

    sites: Source | None = option(None, source, "FILE", "one row per site; book.xlsx#Sheet picks a sheet")
    movements: tuple[Source, ...] = option((), source, "FILE", "boats between sites; several files are replicates")
    infested: tuple[str, ...] = option(
        (),
        text,
        "SPECIES",
        "a yes/no column of the sites, or a species of --infestations (default: infested)",
    )
    infestations: Source | None = option(None, source, "FILE", "a list with one row per water body and species")
    as_of: int | None = option(None, _year, "YEAR", "leave out that list's rows from after this year")
    uninfested: tuple[str, ...] = option((), _word, "VALUE", 'a word of yours that means not infested, such as "U"')
    match_within: float | None = option(None, _positive, "KM", "a sighting marks the nearest site within this distance")
    species_name: tuple[str, ...] = option((), for_species, "SPECIES=NAME", "the name to show a species under")
    unknown_infestation: bool = option(False, yes_or_no, None, "there is no infestation data: build rankings only")
    costs: Source | None = option(None, source, "FILE", "site_id and cost, in place of the sites' cost column")
    can_staff: str | None = option(None, text, "COLUMN", "a yes/no column of the sites: no where no station can go")
    unknown_sites: str = option(
        "refuse", parsers.one_of("refuse", "drop"), "RULE", "refuse or drop trips that name an unknown site"
    )
    count_rows: bool = option(False, yes_or_no, None, "each row of the movements is one boat")
    encoding: str | None = option(None, _encoding, "NAME", "of files that are not UTF-8 or UTF-16 (default: cp1252)")
    decimal: str | None = option(
        None,
        parsers.one_of("point", "comma"),
        "MARK",
        "point or comma, for numbers that could be read two ways",
    )
    crs: str | None = option(None, text, "CRS", "the projection of x and y, such as EPSG:26915")
    data_note: str | None = option(None, text, "TEXT", 'shown with the results, such as "Modelled movements"')

    inspections: tuple[Source, ...] = option((), source, "FILE", "a row for each boat inspected: date, time and site")
    timesheet: tuple[Source, ...] = option((), source, "FILE", "a row for each shift worked: date, site, start, end")
    date_order: str | None = option(
        None, parsers.one_of("day-first", "month-first"), "ORDER", "day-first or month-first, for a date like 6/7/2025"
    )
    season_dates: str | None = option(
        None, _season_dates, "DATES", 'such as "May 15 to Sep 15" (default: the dates worked)'
    )
    season_times: str | None = option(
        None, _season_times, "TIMES", "the season's hours of the day (default: 6:00-20:00)"
    )
    shifts: Source | None = option(
        None, source, "FILE", "your own shifts: by days, dates and times, or hours and share"
    )
    ramps: str | None = option(None, text, "COLUMN", "a column of the sites: how many ramps each has")
    wage: float | None = option(None, parsers.wage, "AMOUNT", "the cost of an inspector's hour")

    estimate: bool = option(False, yes_or_no, None, "estimate all movements, from surveys or from the sites alone")
    attraction: tuple[str, ...] = option((), text, "COLUMN", "a column of the sites that draws boaters, besides size")
    traffic: str | None = option(None, text, "COLUMN", "a column of the sites: boats in a season, where known")
    total_boats: float | None = option(None, _positive, "N", "all boat trips in a season, to scale the estimate")
    forecast: int | None = option(None, _years_ahead, "YEARS", "forecast new listings for this many years")
    suitability: tuple[str, ...] = option(
        (), for_species, "[SPECIES=]COLUMN", "a column of the sites, from 0 to 1: how well each suits the species"
    )
    seed: int = option(0, parsers.count, "N", "of the random draws of the estimate and the forecast")

    min_sites: int = option(8, parsers.positive_count, "N", "the fewest sites that a region in the study may have")
    relative_budgets: tuple[float, ...] = option(
        (0.05, 0.1, 0.2, 0.5), _budget, "SHARE", "a study budget, as a share of the covering budget"
    )
    failure_threshold: float = option(0.66, parsers.share, "SHARE", "a strategy fails below this share of the optimum")
    self_trips: bool = option(True, yes_or_no, None, "keep trips from a site to itself")
    recalculated: bool = option(True, yes_or_no, None, "also rank by scoring again after each site is taken")
    time_limit: float = option(60.0, parsers.seconds, "SECONDS", "for the optima of each species and region")
    max_betweenness_sites: int = option(2000, parsers.count, "N", "skip recalculated betweenness in larger regions")
    models: tuple[Path, ...] = option((), path, "FOLDER", "a folder of your own .sql models")

    warehouse: Path = option(Path("warehouse.duckdb"), path, "FILE", "the DuckDB file to build")
    workers: int | None = option(None, parsers.positive_count, "N", "worker processes (default: the cores, up to 8)")
    scheduler: str | None = option(None, text, "ADDRESS", "run the regions on this Dask cluster")
    memory_limit: str = option("2GB", _memory, "SIZE", "the memory that DuckDB may use")
    rebuild: bool = option(False, yes_or_no, None, "build every table, even those that are up to date")

    columns: Mapping[str, Mapping[str, str]] = field(
        default_factory=dict,
        metadata={"option": Option(_columns, None, "other headers, by kind of file", False)},
    )
    plans: Mapping[str, Request] = field(default_factory=dict)
    folder: Path = Path()

    def __post_init__(self) -> None:
        if self.has_records and not self.movements:
            object.__setattr__(self, "estimate", True)
        rules = {
            "Name the sites file: pass --sites, or a study.toml.": self.sites is None,
            "Name the movements file: pass --movements, or a study.toml. With none, pass --estimate.": not (
                self.movements or self.estimate
            ),
            "--attraction, --traffic and --total-boats apply only to --estimate.": not self.estimate
            and bool(self.attraction or self.traffic or self.total_boats),
            "--forecast needs a list with the year of each listing. Pass one as --infestations.": bool(self.forecast)
            and self.infestations is None,
            "--suitability applies only to --forecast.": bool(self.suitability) and not self.forecast,
            "--match-within applies only to --infestations.": bool(self.match_within) and self.infestations is None,
            "--date-order, --season-dates and --season-times apply only to --inspections or --timesheet.": bool(
                self.date_order or self.season_dates or self.season_times
            )
            and not self.has_records,
            "relative_budgets needs at least one budget.": not self.relative_budgets,
            "--as-of applies only to --infestations.": self.as_of is not None and self.infestations is None,
            "--unknown-infestation cannot go with --infested or --infestations.": self.unknown_infestation
            and bool(self.infested or self.infestations),
            "--infested names a species twice.": len({name.casefold() for name in self.infested}) < len(self.infested),
        }
        if broken := [rule for rule, is_broken in rules.items() if is_broken]:
            raise InputError(*broken)

    @property
    def has_records(self) -> bool:
        return bool(self.inspections or self.timesheet)

    def to_json(self) -> str:
        """Write the settings that affect the results, with files by name alone."""
        settings = {name: value for name, value in asdict(self).items() if name not in WITHOUT_EFFECT}
        return json.dumps(settings, default=lambda file: file.name, ensure_ascii=False)


def by_species(given: Sequence[str], species: Sequence[str], flag: str, bare: bool) -> dict[str, str]:
    """Read values of the form `SPECIES=VALUE`. If `bare` ones are allowed, one serves the species left over."""
    named, others = {}, []
    for item in given:
        # A species' name may hold "=" too, so each place is tried.
        cuts = [(item[:at].strip().casefold(), item[at + 1 :].strip()) for at, c in enumerate(item) if c == "="]
        found = [(name, value) for typed, value in cuts for name in species if name.casefold() == typed and value]
        if found:
            named[found[0][0]] = found[0][1]
        else:
            others.append(item)
    if len(others) > bare or any("=" in item for item in others):
        raise InputError(f"{flag}: write {listed(others)} as SPECIES=..., with a species of {listed(species, 12)}.")
    return dict.fromkeys(species, others[0]) | named if others else named
