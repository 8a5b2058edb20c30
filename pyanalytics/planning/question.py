"""A request with every name looked up, and checked against itself."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import pyarrow as pa

from pyanalytics.centrality.strategies import LEVELS
from pyanalytics.errors import InputError, counted, listed
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.season.given_rosters import GivenLine, read_roster
from pyanalytics.inputs.season.shifts import Shift, read_shifts
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.planning.atlas import Atlas, pick
from pyanalytics.planning.defaults import asks_for_roster, with_defaults
from pyanalytics.planning.locks import allowed_ids, kept_stations, locks
from pyanalytics.planning.minimums import Minimum, minimums
from pyanalytics.planning.request import NAME_THE_AREA, Request, Terms
from pyanalytics.planning.site_values import costs_of, ramps_of, weights_of

PLAN_REQUESTS = pa.schema(
    {
        "plan": pa.string(),
        "regions": pa.list_(pa.string()),
        "species": pa.list_(pa.string()),
        "outbound": pa.bool_(),
        "counts_all_boats": pa.bool_(),
        "metric": pa.string(),
        "information": pa.string(),
        "protect": pa.string(),
        "weights": pa.list_(pa.struct({"site_id": pa.string(), "weight": pa.float64()})),
        "question": pa.string(),
    }
)


@dataclass(frozen=True, kw_only=True)
class Question(Terms):
    """A request's terms, and what its names stand for. It holds only what JSON can.

    `costs` has each site of the area that may get a station, and `ramps` each that a roster may staff. `shifts` are the
    request's own. `weights` lacks the sites where `protect` is blank. `lock_in` includes the stations that are `kept`
    from `stations_today`, which is None if the sites do not list today's. `has_ramps` says that a column gave ramps.
    """

    regions: list[str]
    species: list[str]
    infestation_known: bool
    is_estimated: bool
    is_roster: bool
    has_records: bool
    has_costs: bool
    has_ramps: bool
    costs: dict[str, float]
    lock_in: list[str]
    lock_out: list[str]
    kept: list[str]
    keeps_last_season: bool
    stations_today: list[str] | None
    shifts: list[Shift]
    ramps: dict[str, int]
    min_hours: list[Minimum]
    roster: list[GivenLine] | None
    weights: dict[str, float]
    notes: list[str]

    @property
    def counts_all_boats(self) -> bool:
        return self.is_roster and not self.infestation_known

    @property
    def locks_in_words(self) -> str:
        return "Today's stations and locked-in sites" if self.kept or self.keeps_last_season else "Locked-in sites"


def to_arrow(questions: Mapping[str, Question]) -> pa.Table:
    """Make the rows of `plan_requests`: what SQL needs as columns, and the whole question as JSON."""
    rows = [
        vars(asked)
        | {"plan": name, "counts_all_boats": asked.counts_all_boats}
        | {"weights": list(asked.weights.items()), "question": json.dumps(vars(asked))}
        for name, asked in questions.items()
    ]
    return pa.Table.from_pylist(rows, PLAN_REQUESTS)


def look_up(request: Request, atlas: Atlas, reader: Reader, folder: Path = Path()) -> Question:
    """Look up a request, whose files of locks are found from `folder`."""
    is_roster, notes = asks_for_roster(request, atlas), list[str]()
    request = with_defaults(request, atlas, is_roster, notes)
    regions = pick("region", request.region, sorted(atlas.in_region)) or sorted(atlas.in_region)
    if len(regions) > 1 and not (request.region or request.all_regions):
        raise InputError(f"{NAME_THE_AREA} The regions are {listed(regions, 12)}.")
    species = pick("species", request.species, atlas.species) or list(atlas.species)
    _check_knowledge(request, atlas, is_roster, regions, species)
    area = {site for region in regions for site in atlas.in_region[region]}
    lock_in, lock_out = locks(request, atlas, area, reader, folder)
    allowed, ramps = area - lock_out - atlas.unstaffable, {}
    if is_roster:
        ramps = ramps_of(atlas, allowed, request.ramps, lock_in)
        if closed := len(allowed) - len(ramps):
            notes.append(f"{counted(closed, 'site')} with no ramp cannot be staffed.")
        allowed, costs = set(ramps), dict.fromkeys(atlas.ids(ramps), 0.0)
    else:
        costs = costs_of(atlas, allowed, request.costs, reader)
    keeps_last_season = request.keep_current and is_roster and bool(atlas.recorded) and not atlas.has("has_station")
    kept = set[int]()
    if request.keep_current and not keeps_last_season:
        kept = kept_stations(atlas, area, allowed, lock_in, notes)
    question = Question(
        **{term.name: getattr(request, term.name) for term in fields(Terms)},
        regions=regions,
        species=species,
        infestation_known=atlas.infestation_known,
        is_estimated=atlas.is_estimated,
        is_roster=is_roster,
        has_records=bool(atlas.recorded),
        has_costs=request.wage is not None if is_roster else request.costs is not None or atlas.has("cost"),
        has_ramps=request.ramps is not None,
        costs=costs,
        lock_in=atlas.ids(lock_in | kept),
        lock_out=atlas.ids(lock_out),
        kept=atlas.ids(kept),
        keeps_last_season=keeps_last_season,
        stations_today=atlas.ids(area & atlas.with_station - atlas.unstaffable) if atlas.has("has_station") else None,
        shifts=read_shifts(reader, request.shifts) if request.shifts else [],
        ramps={atlas.index.ids[site]: count for site, count in ramps.items()},
        min_hours=list(minimums(request.min_hours, atlas, area, allowed)),
        roster=_given_lines(read_roster(reader, request.roster), atlas, area, allowed) if request.roster else None,
        weights={} if request.protect is None else weights_of(atlas, request.protect),
        notes=notes,
    )
    reader.report.raise_problems()
    _check_limits(question)
    return question


def _given_lines(lines: list[GivenLine], atlas: Atlas, area: set[int], allowed: set[int]) -> list[GivenLine]:
    """Give each line of a roster its site's own id."""
    ids = allowed_ids([(line["site_id"], line["where"]) for line in lines], atlas, area, allowed)
    return [line | {"site_id": site_id} for line, site_id in zip(lines, ids, strict=True)]


def _check_knowledge(
    request: Request, atlas: Atlas, is_roster: bool, regions: Sequence[str], species: Sequence[str]
) -> None:
    blind = [name for name, level in LEVELS.items() if not level.knows_infestation]
    if not atlas.infestation_known and not is_roster and request.information not in blind:
        raise InputError(
            "Infestation is unknown in this warehouse, so only a ranking can place stations. Pass --metric, "
            f"and --information {' or '.join(blind)}. Or pass --hours, for the roster that inspects most boats."
        )
    if not atlas.infestation_known and request.outbound:
        raise InputError("--outbound adds infective boats, and infestation is unknown. Leaving boats count already.")
    if request.metric is not None and len(regions) != 1:
        raise InputError("A ranking is of one region. Pass one --region with --metric.")
    if request.metric is not None and len(species) != 1:
        raise InputError(f"A ranking is for one species. Pass one --species with --metric: {listed(species)}.")


def check_hours(question: Question, budget: float | None, locked: int, shortest: float, fewest: float | None) -> None:
    """Refuse a budget below the `shortest` shift at each `locked` site, or below the `fewest` that meet --min-hours."""
    needed, what = locked * shortest, f"one inspector on the shortest shift at {counted(locked, 'site')} takes"
    if fewest is not None:
        needed, what = fewest, "with --min-hours, in whole shifts, they take"
    if budget is not None and needed > budget * (1 + ROUNDING):
        money = f" (--money {needed * question.wage:.15g})" if question.wage and question.money is not None else ""
        raise InputError(
            f"{question.locks_in_words} count against the limits: {what} {needed:,.15g} hours, but the budget is "
            f"{budget:,.10g}. Allow {needed:,.15g} hours{money}, or demand less."
        )


def _check_limits(question: Question) -> None:
    locked, rule = len(question.lock_in), question.locks_in_words
    if question.stations is not None and locked > question.stations:
        raise InputError(
            f"{rule} count against the limits: {counted(locked, 'site')} locked in, but --stations is "
            f"{question.stations}. To add {question.stations} to them, pass --stations {locked + question.stations}."
        )
    cost = math.fsum(question.costs[site_id] for site_id in question.lock_in)
    if question.money is not None and cost > question.money * (1 + 1e-13):
        raise InputError(
            f"{rule} count against the limits: they cost {cost:,.15g}, but --money is {question.money:,.15g}. "
            "Raise it, or lock in fewer."
        )
