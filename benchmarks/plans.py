"""Plans against one plain integer program per objective, solved by the same `milp`."""

import math
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from benchmarks.data import Inputs
from benchmarks.measuring import Line, faster, run_command
from pyanalytics import plan, query
from pyanalytics.cli.arguments import parser
from pyanalytics.options.fields import parse_options
from pyanalytics.planning.answer import answer
from pyanalytics.planning.area import Area
from pyanalytics.planning.intervals import assessed
from pyanalytics.planning.request import Request
from pyanalytics.planning.today import today_of
from pyanalytics.study.stored_areas import areas_of
from pyanalytics.warehouse.connections import reading

STATEWIDE_STATIONS = (10, 20, 50, 100)
PLAIN_TIME_LIMIT = 70.0


def against_plain_milp(inputs: Inputs, warehouse: Path) -> Iterator[Line]:
    run_command("refresh", *inputs.flags(warehouse, every_species=True), "--no-recalculated")
    ours = plain = 0.0
    for arguments in inputs.plans:
        options = options_in(arguments) | {"costs": inputs.costs}
        seconds, boats = _ours(warehouse, options)
        plain_seconds, plain_boats = _plain(warehouse, options, objectives=2, time_limit=600.0)
        if plain_boats is not None and not math.isclose(boats, plain_boats, rel_tol=1e-6):
            raise AssertionError(f"{arguments}: {boats} boats, but plain milp found {plain_boats}.")
        ours, plain = ours + seconds, plain + plain_seconds
    yield faster(f"{len(inputs.plans)} plans", ours, plain, 10)

    for stations in STATEWIDE_STATIONS:
        options = {
            "all_regions": True,
            "species": inputs.species[0],
            "stations": stations,
            "costs": inputs.costs,
        }
        seconds, _ = _ours(warehouse, options)
        plain, proven = _plain(warehouse, options, objectives=1, time_limit=PLAIN_TIME_LIMIT)
        ending = "no proof yet" if proven is None else "proven"
        yield faster(f"`--all-regions --stations {stations}` (peer: {ending})", seconds, plain, 10)


def interval_time(estimated: Path) -> Line:
    """Time both intervals of a plan and of a roster in the region with most sites, on an estimated warehouse."""
    (largest,) = query("select mode(region) as region from sites", estimated).to_pylist()
    slowest = 0.0
    for limit in ({"stations": 10}, {"hours": 8000}):
        area = posed(estimated, largest | limit)
        found = answer(area)
        start = time.perf_counter()
        if assessed(area, found, today_of(area)).share_low is None:
            raise AssertionError(f"{estimated} gives no interval.")
        slowest = max(slowest, time.perf_counter() - start)
    return Line("The intervals of a county's plan", f"{slowest:.3f} s", "", "", "under 0.5 s", slowest < 0.5)


def options_in(arguments: list[str]) -> dict[str, Any]:
    options = vars(parser().parse_args(["plan", *arguments]))
    return {name: given for name, given in options.items() if name not in ("command", "format")}


def posed(warehouse: Path, options: dict[str, Any]) -> Area:
    with reading(warehouse) as connection:
        return areas_of(connection, [Request(**parse_options(Request, options))])[0]


def _ours(warehouse: Path, options: dict[str, Any]) -> tuple[float, float]:
    """Time the whole of `plan`: reading the warehouse and the costs, and the plan with one more station too."""
    start = time.perf_counter()
    found = plan(warehouse, **options)
    if found.status != "optimal":
        raise AssertionError(f"{options} was not proven.")
    return time.perf_counter() - start, found.boats_inspected or 0.0


def _plain(warehouse: Path, options: dict[str, Any], objectives: int, time_limit: float) -> tuple[float, float | None]:
    """Time the solver alone, with a variable for each site and each trip. Return the boats, if proven."""
    area = posed(warehouse, options)
    problem, trips = area.problem, area.trips
    sites, count = len(problem.cost), len(trips["boats"])
    ends = np.concatenate([trips["origin"], trips["destination"]])
    trip = np.tile(np.arange(count), 2)[ends >= 0]
    stations_at_ends = sparse.csr_array((np.ones(len(trip)), (trip, ends[ends >= 0])), shape=(count, sites))
    boats, cost = np.concatenate([np.zeros(sites), trips["boats"]]), np.pad(problem.cost, (0, count))
    is_site = (np.arange(sites + count) < sites).astype(int)
    constraints = [LinearConstraint(sparse.hstack([-stations_at_ends, sparse.eye_array(count)]), ub=0)]
    for row, most in (
        (is_site, problem.stations),
        (cost, problem.money),
        (-boats, problem.target and -problem.target),
    ):
        if most is not None:
            constraints.append(LinearConstraint(row, ub=most))
    bounds = Bounds(np.pad(problem.locked, (0, count)), np.pad(problem.allowed, (0, count), constant_values=True))

    start = time.perf_counter()
    for objective in ([-boats, cost] if problem.target is None else [cost, -boats])[:objectives]:
        result = milp(
            objective,
            constraints=constraints,
            integrality=is_site,
            bounds=bounds,
            options={"mip_rel_gap": 0.0, "time_limit": time_limit},
        )
        if result.status != 0 or result.x is None or result.fun is None:
            return time.perf_counter() - start, None
        constraints.append(LinearConstraint(objective, ub=result.fun + 1e-6))
        inspected = float(boats @ result.x)
    return time.perf_counter() - start, inspected
