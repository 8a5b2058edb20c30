"""A request with every name looked up, and checked against itself."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

import pyarrow as pa

from pyanalytics.errors import InputError, counted, listed
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.season.shifts import Shift, read_shifts
from pyanalytics.planning import season
from pyanalytics.planning.atlas import Atlas, pick
from pyanalytics.planning.locks import kept_stations, locks
from pyanalytics.planning.request import Request, Terms
from pyanalytics.planning.site_values import costs_of, ramps_of, weights_of

PLAN_REQUESTS = pa.schema(
    {
        "plan": pa.string(),
        "regions": pa.list_(pa.string()),
        "species": pa.list_(pa.string()),
        "outbound": pa.bool_(),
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

    `costs` has each site of the area that may get a station. Only a roster has `shifts` and `ramps`. `weights` lacks
    the sites where `protect` is blank. `lock_in` includes the stations that are `kept` from today's.
    """

    regions: list[str]
    species: list[str]
    infestation_known: bool
    costs: dict[str, float]
    lock_in: list[str]
    lock_out: list[str]
    kept: list[str]
    shifts: list[Shift]
    ramps: dict[str, int]
    weights: dict[str, float]
    notes: list[str]


def to_arrow(questions: Mapping[str, Question]) -> pa.Table:
    """Make the rows of `plan_requests`: what SQL needs as columns, and the whole question as JSON."""
    rows = [
        vars(asked) | {"plan": name, "weights": list(asked.weights.items()), "question": json.dumps(vars(asked))}
        for name, asked in questions.items()
    ]
    return pa.Table.from_pylist(rows, PLAN_REQUESTS)


def look_up(request: Request, atlas: Atlas, reader: Reader, folder: Path = Path()) -> Question:
    """Look up a request, whose files of locks are found from `folder`."""
    regions = sorted(atlas.in_region)
    regions = regions if request.all_regions else pick("region", request.region, regions)
    species = pick("species", request.species, atlas.species) or list(atlas.species)
    _check_knowledge(request, atlas, regions, species)
    area = {site for region in regions for site in atlas.in_region[region]}
    lock_in, lock_out = locks(request, atlas, area, reader, folder)
    allowed, shifts, ramps, notes = area - lock_out - atlas.unstaffable, [], {}, list[str]()
    has_costs = request.costs is not None or atlas.has("cost")
    if request.is_roster:
        shifts = read_shifts(reader, request.shifts) if request.shifts else season.BUILT_IN
        ramps = ramps_of(atlas, allowed, request.ramps, lock_in)
        notes += season.assumptions(request, closed=len(allowed) - len(ramps))
        allowed, costs = set(ramps), dict.fromkeys(atlas.ids(ramps), 0.0)
    else:
        costs = costs_of(atlas, allowed, request.costs, reader)
        if request.money is not None and not has_costs:
            notes.append(
                f"No costs were given, so each station costs 1 and --money {request.money:,.15g} allows "
                f"{counted(math.floor(request.money), 'station')}. Pass --costs with the cost of each, or --wage to "
                "buy inspector hours."
            )
    kept = kept_stations(atlas, area, allowed, lock_in, notes) if request.keep_current else set()
    reader.report.raise_problems()
    question = Question(
        **{term.name: getattr(request, term.name) for term in fields(Terms)} | {"hours": request.most_hours},
        regions=regions,
        species=species,
        infestation_known=atlas.infestation_known,
        costs=costs,
        lock_in=atlas.ids(lock_in | kept),
        lock_out=atlas.ids(lock_out),
        kept=atlas.ids(kept),
        shifts=shifts,
        ramps={atlas.index.ids[site]: count for site, count in ramps.items()},
        weights={} if request.protect is None else weights_of(atlas, request.protect),
        notes=notes,
    )
    _check_limits(question)
    return question


def _check_knowledge(request: Request, atlas: Atlas, regions: Sequence[str], species: Sequence[str]) -> None:
    if not atlas.infestation_known and request.information in (None, "full", "low_social"):
        raise InputError(
            "Infestation is unknown in this warehouse, so only a ranking can give a plan. Pass --metric, "
            "and --information low_ecological, low_both or minimal."
        )
    if request.metric is not None and len(regions) != 1:
        raise InputError("A ranking is of one region. Pass one --region with --metric.")
    if request.metric is not None and len(species) != 1:
        raise InputError(f"A ranking is for one species. Pass one --species with --metric: {listed(species)}.")


def _check_limits(question: Question) -> None:
    locked = len(question.lock_in)
    rule = "Today's stations and locked-in sites" if question.kept else "Locked-in sites"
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
    if question.hours is not None:
        shortest = min(shift["hours"] for shift in question.shifts if shift["share"])
        if (hours := locked * shortest) > question.hours * (1 + 1e-13):
            money = f" (--money {hours * question.wage:.15g})" if question.wage and question.money is not None else ""
            raise InputError(
                f"{rule} count against the limits: one inspector on the shortest shift at {counted(locked, 'site')} "
                f"takes {hours:,.15g} hours, but the budget is {question.hours:,.10g}. Allow {hours:,.15g} "
                f"hours{money}, or lock in fewer."
            )
