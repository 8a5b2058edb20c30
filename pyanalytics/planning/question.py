"""Look up a request's regions, species, sites and costs, and refuse what contradicts itself."""

import json
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError, counted, did_you_mean, listed, quoted
from pyanalytics.inputs.reader import Reader, locate
from pyanalytics.inputs.season.shifts import Shift, read_shifts
from pyanalytics.inputs.sites.attributes import ATTRIBUTES
from pyanalytics.inputs.sites.ids import SiteIndex
from pyanalytics.inputs.sites.named_columns import named_column
from pyanalytics.inputs.sites.site_lists import read_costs, read_site_list
from pyanalytics.inputs.sites.sites_file import fold
from pyanalytics.numerics.arrays import Floats
from pyanalytics.options.frames import Source
from pyanalytics.planning import season
from pyanalytics.planning.request import Request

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
MOST_RAMPS = 10_000
NO_ATTRIBUTES = ATTRIBUTES.empty_table()


@dataclass(frozen=True)
class Question:
    """A request with every name looked up. `costs` has each site of the area that may get a station.

    Only a roster has `shifts` and `ramps`. `weights` lacks the sites where `protect` is blank.
    `lock_in` includes the stations that are `kept` from today's.
    """

    regions: list[str]
    species: list[str]
    infestation_known: bool
    costs: dict[str, float]
    lock_in: list[str]
    lock_out: list[str]
    kept: list[str]
    stations: int | None
    money: float | None
    target: float | None
    outbound: bool
    alternatives: int
    differ_by: int
    explain: bool
    metric: str | None
    information: str | None
    time_limit: float
    hours: float | None
    wage: float | None
    shifts: list[Shift]
    ramps: dict[str, int]
    compliance: float
    protect: str | None
    weights: dict[str, float]
    notes: list[str]


def to_arrow(questions: Mapping[str, Question]) -> pa.Table:
    """Make the rows of `plan_requests`: what SQL needs as columns, and the whole question as JSON."""
    rows = [
        vars(asked) | {"plan": name, "weights": list(asked.weights.items()), "question": json.dumps(vars(asked))}
        for name, asked in questions.items()
    ]
    return pa.Table.from_pylist(rows, PLAN_REQUESTS)


class Atlas:
    """The sites, their further columns and the species that a request may name.

    `attributes` is None for a warehouse from before those columns were kept.
    """

    def __init__(
        self,
        sites: pa.Table,
        attributes: pa.Table | None,
        species: Sequence[str],
        infestation_known: bool,
        reader: Reader,
    ) -> None:
        self._table, self._attributes = sites, attributes
        self._index = SiteIndex(sites["site_id"].to_pylist(), "the sites")
        self._names, self._regions, self._costs = (sites[c].to_pylist() for c in ("name", "region", "cost"))
        self._species, self._known, self._reader = species, infestation_known, reader

    def resolve(self, request: Request, folder: Path = Path()) -> Question:
        """Look up a request, whose files of locks are found from `folder`."""
        all_regions = sorted(set(filter(None, self._regions)))
        regions = all_regions if request.all_regions else pick("region", request.region, all_regions)
        species = pick("species", request.species, self._species) or list(self._species)
        self._check_knowledge(request, regions, species)
        chosen, ids = set(regions), self._index.ids
        area = {site for site, region in enumerate(self._regions) if region in chosen}
        lock_in, lock_out = self._locks(request, area, folder)
        shifts, ramps, notes = [], {}, list[str]()
        if request.is_roster:
            shifts = read_shifts(self._reader, request.shifts) if request.shifts else season.BUILT_IN
            ramps = self._ramps(request.ramps, area - lock_out, lock_in)
            notes += season.assumptions(request, closed=len(area - lock_out) - len(ramps))
            costs = dict.fromkeys(ramps, 0.0)
        else:
            costs = self._costs_of(area - lock_out, request.costs)
        kept = self._current(area, costs, lock_in, notes) if request.keep_current else set()
        self._reader.report.raise_problems()
        as_asked = {name: value for name, value in vars(request).items() if name in Question.__annotations__}
        looked_up: dict[str, Any] = {
            name: sorted(ids[site] for site in sites)
            for name, sites in (("lock_in", lock_in | kept), ("lock_out", lock_out), ("kept", kept))
        }
        looked_up |= {"regions": regions, "species": species, "costs": costs, "shifts": shifts, "ramps": ramps}
        looked_up |= {"differ_by": request.differ_by or 1, "infestation_known": self._known, "notes": notes}
        looked_up |= {"hours": request.most_hours, "compliance": request.compliance or 1.0}
        question = Question(**as_asked | looked_up, weights=self._weights(request.protect))
        _check_limits(question)
        return question

    def _locks(self, request: Request, area: set[int], folder: Path) -> tuple[set[int], set[int]]:
        lock_in = self._sites(request.lock_in, "--lock-in", area, folder)
        lock_out = self._sites(request.lock_out, "--lock-out", area, folder)
        if both := lock_in & lock_out:
            raise InputError(f"A site cannot be locked both in and out: {self._listed(both)}.")
        if outside := lock_in - area:
            raise InputError(f"A site that is locked in must be in the area, unlike {self._listed(outside)}.")
        return lock_in, lock_out

    def _current(self, area: set[int], allowed: Mapping[str, float], lock_in: set[int], notes: list[str]) -> set[int]:
        """Return those of today's stations that can be kept and are not locked in. Add to `notes` how they count."""
        has_station = self._table["has_station"].to_pylist()
        if all(answer is None for answer in has_station):
            raise InputError(
                "--keep-current: the sites do not say where today's stations are. Add a yes/no column has_station "
                "and refresh, or name them with --lock-in."
            )
        current = {site for site in area if has_station[site]}
        kept = {site for site in current if self._index.ids[site] in allowed}
        notes.append(
            f"The plan keeps {counted(len(kept), 'station')} of today's. They count against the limits, so "
            f"--stations {len(kept | lock_in) + 3} leaves room for 3 more."
            if current
            else "The area has no station today, so --keep-current keeps none."
        )
        if dropped := current - kept:
            notes.append(f"Not kept, for being locked out or having no ramp: {self._listed(dropped)}.")
        return kept - lock_in

    def _column(self, column: str, option: str, high: float = math.inf) -> Floats:
        try:
            attributes = NO_ATTRIBUTES if self._attributes is None else self._attributes
            return named_column(self._table, attributes, column, option, high=high)
        except InputError:
            if self._attributes is not None:
                raise
            raise InputError(
                f"{option}: this warehouse was built by an earlier release, which did not keep the column "
                f"{quoted(column)}. Run pyanalytics refresh, and ask again."
            ) from None

    def _ramps(self, column: str | None, sites: set[int], lock_in: set[int]) -> dict[str, int]:
        """Return the ramps of each of `sites` that has any."""
        ramps = np.ones(len(self._names)) if column is None else self._column(column, "--ramps", MOST_RAMPS)
        ramps = np.nan_to_num(ramps, nan=1.0)
        if broken := np.flatnonzero(ramps % 1).tolist():
            raise InputError(
                f"--ramps: {column} must be a whole number of ramps, and is not for {self._listed(broken)}, such as "
                f"{ramps[broken[0]]:.15g}. Correct it in the sites file and refresh, or name another column."
            )
        if closed := [site for site in lock_in if not ramps[site]]:
            raise InputError(
                f"A site with no ramp cannot be staffed, and {column} is 0 for {self._listed(closed)}. "
                "Drop the lock, or correct the sites file and refresh."
            )
        return dict(sorted((self._index.ids[site], int(ramps[site])) for site in sites if ramps[site]))

    def _weights(self, column: str | None) -> dict[str, float]:
        if column is None:
            return {}
        weights = zip(self._index.ids, self._column(column, "--protect").tolist(), strict=True)
        return dict(sorted((site_id, weight) for site_id, weight in weights if not math.isnan(weight)))

    def _check_knowledge(self, request: Request, regions: Sequence[str], species: Sequence[str]) -> None:
        if not self._known and request.information in (None, "full", "low_social"):
            raise InputError(
                "Infestation is unknown in this warehouse, so only a ranking can give a plan. Pass --metric, "
                "and --information low_ecological, low_both or minimal."
            )
        if request.metric is not None and len(regions) != 1:
            raise InputError("A ranking is of one region. Pass one --region with --metric.")
        if request.metric is not None and len(species) != 1:
            raise InputError(f"A ranking is for one species. Pass one --species with --metric: {listed(species)}.")

    def _sites(self, given: Iterable[str | Source], option: str, area: set[int], folder: Path) -> set[int]:
        """Read each value as an id, or else a name, or else a file of those."""
        by_name = defaultdict(list)
        for site, name in enumerate(self._names if given else []):
            by_name[fold(name or "")].append(site)

        def find(typed: str) -> list[int]:
            named = by_name.get(fold(typed), []) if typed else []
            return self._index.candidates(typed) or [site for site in named if site in area] or named

        entries = []
        for value in given:
            if not isinstance(value, str):
                entries += read_site_list(self._reader, value, find)
            elif find(value) or not _is_file(folder / value):
                entries.append((value, option))
            else:
                entries += read_site_list(self._reader, folder / value, find)
        problems = []
        for typed, where in entries:
            if not (found := find(typed)):
                near = did_you_mean(typed, filter(None, (self._names[site] for site in area)))
                problems.append(f"{where}: {quoted(typed)} is no site's id or name, and no file.{near}")
            elif len(found) > 1:
                problems.append(f"{where}: {quoted(typed)} could be any of {self._listed(found)}. Give the id.")
        if problems:
            raise InputError(*problems)
        return {find(typed)[0] for typed, _ in entries}

    def _costs_of(self, sites: set[int], file: Source | None) -> dict[str, float]:
        if file is not None:
            costs = read_costs(self._reader, file, self._index).tolist()
            self._reader.report.raise_problems()
        elif any(cost is not None for cost in self._costs):
            costs = [math.nan if cost is None else cost for cost in self._costs]
        else:
            costs = [1.0] * len(self._costs)
        if missing := [site for site in sites if math.isnan(costs[site])]:
            raise InputError(
                f"Each site that may get a station needs a cost, and it is missing for {self._listed(missing)} "
                f"in {file or 'the sites'}. Give a cost, or use --lock-out."
            )
        return dict(sorted((self._index.ids[site], costs[site]) for site in sites))

    def _listed(self, sites: Iterable[int]) -> str:
        named = sorted((self._index.ids[site], self._names[site]) for site in sites)
        return listed(f"{site_id} ({name})" if name else site_id for site_id, name in named)


def pick(kind: str, typed: Iterable[str], known: Sequence[str]) -> list[str]:
    """Return the known names that were typed, in any case. A typo gets suggestions."""
    by_folded = {fold(name): name for name in known}
    if unknown := [name for name in typed if fold(name) not in by_folded]:
        choices = f" The choices are {listed(known, 12) or 'none'}."
        raise InputError(
            *(f"There is no {kind} {quoted(name)}.{did_you_mean(name, known) or choices}" for name in unknown)
        )
    return sorted({by_folded[fold(name)] for name in typed})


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


def _is_file(path: Path) -> bool:
    try:
        locate(path)
    except InputError:
        return False
    return True
