"""Rosters against one plain integer program, solved by the same `milp`."""

import json
import math
import shlex
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.csv
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from benchmarks.data import SHARED, SYNTHETIC_SIZES, Inputs
from benchmarks.measuring import Line, run_command
from benchmarks.plans import options_in, posed
from pyanalytics import plan
from pyanalytics.optimize.budgeted_roster import best_roster
from pyanalytics.optimize.roster_coverage import RosterProblem, Staffing
from pyanalytics.planning.rosters import Rosters
from pyanalytics.synthetic.landscape import agency_records, landscape

STATEWIDE = "--all-regions --hours 100000"
STATEWIDE_SECONDS, STATEWIDE_GAP = 60.0, 0.001
# A synthetic season: each month's share of the hours, and how busy it is.
MONTHS, BUSY = np.array([0.11, 0.25, 0.26, 0.26, 0.12]), np.array([0.7, 1.0, 1.3, 1.05, 0.6])


def against_plain_milp(inputs: Inputs, folder: Path) -> Iterator[Line]:
    warehouse = folder / "hours.duckdb"
    study, season, cases = _minnesota() if inputs.sites.is_relative_to(SHARED) else _synthetic(folder / "hours")
    run_command("refresh", *study, "--no-recalculated", "--warehouse", warehouse)
    yield from _counties(warehouse, [options_in([*shlex.split(case), *season]) for case in cases])
    yield by_month(_problem(warehouse, options_in([*shlex.split(cases[2]), *season])))
    yield from _statewide(warehouse, [*STATEWIDE.split(), *season])


def _minnesota() -> tuple[list[str], list[str], list[str]]:
    """Return the flags of a refresh, those of every roster, and each county's own."""
    data = SHARED / "data" / "minnesota"
    study = [f"--sites={data}/lake_attribute.csv", f"--movements={data}/boats_modelled.csv.gz", "--infested=infest_zm"]
    cases = [case["arguments"] for case in json.loads((SHARED / "expected" / "hours.json").read_text())]
    return study, [f"--shifts={data}/shifts_invented.csv", "--ramps=ramp"], cases


def _synthetic(folder: Path) -> tuple[list[str], list[str], list[str]]:
    made = landscape(SYNTHETIC_SIZES, routes_per_site=70, seed=1, infested=0.35)
    made.write(folder)
    pyarrow.csv.write_csv(agency_records(made, 1)["sites"], folder / "sites.csv")
    study = [f"--sites={folder}/sites.csv", f"--movements={folder}/movements.csv", "--infested=zebra_mussel"]
    cases = [f"--region {region} --hours {hours}" for region in ("Pine", "Oak", "Maple") for hours in (2000, 8000)]
    return study, ["--ramps=ramps"], cases


def _counties(warehouse: Path, requests: list[dict[str, Any]]) -> Iterator[Line]:
    reading = peer = solver = whole = 0.0
    for options in requests:
        start = time.perf_counter()
        problem = _problem(warehouse, options)
        stated = time.perf_counter()
        best_roster(problem, time.monotonic() + 600)
        solved = time.perf_counter()
        answer = plan(warehouse, **options)
        reading, solver, whole = (
            reading + stated - start,
            solver + solved - stated,
            whole + time.perf_counter() - solved,
        )
        seconds, boats, gap = plain_milp(problem, 600)
        if answer.status != "optimal" or gap or not math.isclose(answer.boats_inspected or 0, boats, rel_tol=1e-6):
            raise AssertionError(f"{options}: {answer.boats_inspected} boats ({answer.status}), but milp has {boats}.")
        peer += seconds
    for work, ours, theirs in (
        ("the solver alone, ties broken", solver, peer),
        ("all of `plan`, with 10% more and the curve (peer: with reading)", whole, reading + peer),
    ):
        times = f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.2f} times as long"
        yield Line(f"{len(requests)} county rosters: {work}", *times, "at most twice as long", ours <= 2 * theirs)


def by_month(county: RosterProblem, peer_seconds: float = 30.0) -> Line:
    """Time a county's roster once its shifts are cut into months, and its ramps are named and nearly equal."""
    even = county.staffing
    site = np.repeat(np.arange(len(even.ramps)), even.ramps)
    weight = np.random.default_rng(0).lognormal(0, 0.05, len(site))
    hours, share = np.outer(MONTHS, even.hours).round(), np.outer(MONTHS * BUSY / (MONTHS @ BUSY), even.share)
    named = np.ones_like(site), hours.ravel(), share.ravel(), site, weight / np.bincount(site, weight)[site]
    problem = replace(county, staffing=Staffing(even.coverage, *named), hours=15_000.0)
    start = time.perf_counter()
    found = best_roster(problem, time.monotonic() + 60)
    ours, (seconds, boats, gap) = time.perf_counter() - start, plain_milp(problem, peer_seconds)
    if found.chosen is None or not found.is_proven or boats > problem.value(found.chosen) * (1 + 1e-6):
        raise AssertionError(f"The roster by month is unproven, or short of plain milp's {boats} boats.")
    work = f"A county's roster with {len(site)} named ramps and {hours.size} synthetic shifts, the solver alone"
    peer, result = f"{seconds:.1f} s, gap {gap:.2%}", f"{seconds / ours:.1f} times faster"
    return Line(work, f"{ours:.2f} s", peer, result, "no slower", ours <= seconds)


def _statewide(warehouse: Path, arguments: list[str]) -> Iterator[Line]:
    output = warehouse.with_suffix(".json")
    usage = run_command("plan", *arguments, "--warehouse", warehouse, "--format=json", "--output", output)
    answer = json.loads(output.read_text("utf-8"))
    seconds, boats, gap = plain_milp(_problem(warehouse, options_in(arguments)), STATEWIDE_SECONDS)
    if boats * (1 - answer["gap"] - 1e-6) > answer["boats_inspected"]:
        raise AssertionError(f"{STATEWIDE}: {answer['boats_inspected']} boats, but plain milp found {boats}.")
    yield Line(
        f"`{STATEWIDE}`, the whole command",
        f"{usage.seconds:.2f} s, gap {answer['gap']:.2%}",
        f"{seconds:.1f} s, " + (f"gap {gap:.2%}" if math.isfinite(gap) else "no roster yet"),
        f"{seconds / usage.seconds:.1f} times faster",
        f"within {STATEWIDE_GAP:.1%} in a minute",
        answer["gap"] <= STATEWIDE_GAP and usage.seconds < STATEWIDE_SECONDS,
    )
    yield usage.memory(f"`{STATEWIDE}`", 2)


def _problem(warehouse: Path, options: dict[str, Any]) -> RosterProblem:
    area = posed(warehouse, options)
    return Rosters(area).stated(area.problem)


def plain_milp(problem: RosterProblem, time_limit: float) -> tuple[float, float, float]:
    """Time the solver alone, with a binary for each site, shift and ramp. Return the seconds, the boats and the gap.

    Each binary has a continuous variable for the boats that it meets and a later one does too. That solves about
    three times as fast as a variable for each pair of binaries.
    """
    staffing = problem.staffing
    cells = np.repeat(np.arange(staffing.reach.size), np.repeat(problem.capacity, len(staffing.hours)))
    group, shift = np.divmod(cells, len(staffing.hours))
    site, met, count = staffing.site_of[group], staffing.reach[group, shift], len(group)
    meets = sparse.csr_array((met, (np.arange(count), site)), (count, staffing.coverage.sites))
    twice = sparse.triu(meets @ staffing.between @ meets.T, format="csr")
    most = twice.sum(axis=1)
    start = time.perf_counter()
    result = milp(
        np.concatenate([-met * staffing.coverage.seen[site], np.ones(count)]),
        constraints=[
            LinearConstraint(sparse.hstack([twice + sparse.diags_array(most), -sparse.eye_array(count)]), ub=most),
            LinearConstraint(np.pad(staffing.hours[shift], (0, count)), ub=problem.most_hours),
        ],
        integrality=np.repeat([1, 0], count),
        bounds=Bounds(0, np.repeat([1, np.inf], count)),
        options={"mip_rel_gap": 0.0, "time_limit": time_limit},
    )
    seconds = time.perf_counter() - start
    if result.fun is None or result.mip_gap is None:
        return seconds, 0.0, math.inf
    return seconds, -result.fun, 0.0 if result.status == 0 else result.mip_gap
