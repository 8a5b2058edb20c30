"""The maximal covering location problem: the most boats for a given number of stations.

    maximize  sum over trips of boats[i, j] (x[i] + x[j] - x[i] x[j])   subject to  sum of x <= stations,  x binary

A trip is covered only at its two ends, so this is also the maximum k-vertex cover of the network. The objective is
submodular, which gives the greedy algorithm its guarantee and `submodular_bounds` their proof.

Church and ReVelle (1974), The maximal covering location problem. Papers of the Regional Science Association 32,
101-118. Nemhauser, Wolsey and Fisher (1978), An analysis of approximations for maximizing submodular set functions I.
Mathematical Programming 14, 265-294.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.numerics.ties import highest
from pyanalytics.optimize.coverage import Coverage, Gains
from pyanalytics.optimize.integer_program import Outcome
from pyanalytics.optimize.station_presolve import shrink_to_stations
from pyanalytics.optimize.station_program import BOATS, STATIONS, StationProgram


@dataclass(frozen=True)
class Solution:
    """A plan, the boats it inspects, and an `upper_bound` on what any plan of its size does."""

    chosen: Mask
    boats: float
    upper_bound: float
    is_proven: bool

    @property
    def gap(self) -> float:
        return relative_gap(self.boats, self.upper_bound, self.is_proven)


def relative_gap(found: float, bound: float, is_proven: bool) -> float:
    """Return the distance from a plan's objective to its bound, as a share of the larger.

    >>> relative_gap(90.0, 100.0, is_proven=False)
    0.1
    """
    return 0.0 if is_proven or found == bound else abs(bound - found) / max(abs(bound), abs(found))


def status(is_proven: bool) -> str:
    return "optimal" if is_proven else "time_limit"


def greedy_order(coverage: Coverage, stations: int) -> Indices:
    """Add the site that adds most, until there are `stations` or none adds anything."""
    gains = Gains(coverage)
    order: list[int] = []
    while len(order) < stations and gains.boats.max(initial=0.0) > 0:
        # With the rankings' tie rule, this is recalculated degree at full information.
        order.append(int(highest(gains.boats).argmax()))
        gains.take(order[-1])
    return np.array(order, dtype=np.int64)


def greedy_plan(coverage: Coverage, stations: int) -> Mask:
    return np.isin(np.arange(coverage.sites), greedy_order(coverage, stations))


def submodular_bounds(coverage: Coverage, chosen: Mask, stations: int) -> Floats:
    """Bound the optimum at 0 to `stations` stations: no site adds more to any plan that includes `chosen`."""
    gains = np.sort(coverage.only_seen(chosen)[~chosen])[::-1][:stations]
    bounds: Floats = coverage.inspected(chosen) + np.pad(gains, (1, stations - len(gains))).cumsum()
    return bounds


def best_at_each(coverage: Coverage, budgets: Sequence[int], seconds: float) -> list[Solution]:
    """Solve several budgets under one time limit, so that a hard one cannot take the others' time."""
    deadline = time.monotonic() + seconds
    waiting, solved = sorted(set(budgets)), {}
    while waiting:
        share = (deadline - time.monotonic()) / len(waiting)
        stations = waiting.pop(0)
        solved[stations] = best_stations(coverage, stations, time.monotonic() + share)
    return [solved[stations] for stations in budgets]


def best_stations(coverage: Coverage, stations: int, deadline: float) -> Solution:
    """Solve by `milp`. At the deadline, return the best plan found, which is never worse than greedy."""
    free, taken = shrink_to_stations(coverage, stations)
    left = stations - int(taken.sum())
    rest = coverage.among(free, taken)
    quick = greedy_plan(rest, left)
    # A plan that misses nothing needs no other proof, and the solver is slow among so many ties.
    if rest.only_seen(quick)[~quick].any():
        outcome = StationProgram(rest, BOATS, [(STATIONS, left)]).over(free[free], taken[free]).solve(deadline)
    else:
        outcome = Outcome(quick, rest.inspected(quick), is_final=True)
    chosen = taken.copy()
    if outcome.chosen is not None:
        chosen[free] = outcome.chosen
    if outcome.is_final:
        boats = coverage.inspected(chosen)
        return Solution(coverage.without_idle(chosen), boats, boats, is_proven=True)

    chosen = max(chosen, greedy_plan(coverage, stations), key=coverage.inspected)
    upper_bound = min(
        coverage.inspected(taken) + min(outcome.upper_bound, submodular_bounds(rest, rest.seen < 0, left)[-1]),
        submodular_bounds(coverage, chosen, stations)[-1],
        coverage.total,
    )
    boats = coverage.inspected(chosen)
    return Solution(chosen, boats, max(boats, float(upper_bound)), is_proven=False)
