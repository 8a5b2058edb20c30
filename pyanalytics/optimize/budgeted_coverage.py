"""The budgeted maximum coverage problem: the best plan under limits on stations and money.

    maximize  the boats inspected by x   subject to  cost · x <= money,  sum of x <= stations,  x binary

Given a target, the objective and the first limit change places, which is the partial cover problem.

Khuller, Moss and Naor (1999), The budgeted maximum coverage problem. Information Processing Letters 70, 39-45.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.optimize.coverage import ROUNDING, Coverage, Gains
from pyanalytics.optimize.max_coverage import relative_gap
from pyanalytics.optimize.station_presolve import shrink_to_stations
from pyanalytics.optimize.station_program import BOATS, STATIONS, Linear, StationProgram, StationSearch


@dataclass(frozen=True)
class Problem:
    """Choose sites to inspect most boats or, given a `target` of boats, to cost least. The other breaks ties.

    `locked` sites are in every plan, and only `allowed` ones can join them.
    Each of `unlike` is a set of sites and the most of them that a plan may have.
    """

    coverage: Coverage
    cost: Floats
    allowed: Mask
    locked: Mask
    stations: int | None = None
    money: float | None = None
    target: float | None = None
    unlike: tuple[tuple[Mask, int], ...] = ()

    @property
    def goals(self) -> tuple[Linear, Linear]:
        saving = Linear(per_site=-self.cost)
        return (BOATS, saving) if self.target is None else (saving, BOATS)

    @property
    def limits(self) -> list[tuple[Linear, float]]:
        limits = [(Linear(per_site=sites.astype(float)), float(most)) for sites, most in self.unlike]
        if self.stations is not None:
            limits.append((STATIONS, self.stations))
        if self.money is not None:
            limits.append((Linear(per_site=self.cost), self.money * (1 + ROUNDING)))
        if self.target is not None:
            limits.append(_at_least(BOATS, self.target))
        return limits


@dataclass(frozen=True)
class Result:
    """The best plan found, or None. Where there is none, `is_proven` says that none exists."""

    chosen: Mask | None
    is_proven: bool
    gap: float = 0.0


def best_plan(problem: Problem, deadline: float, break_ties: bool = True) -> Result:
    """Solve by `milp`. At the deadline, return the best plan found, which is never worse than greedy."""
    coverage, (goal, tie_break), unlocked = problem.coverage, problem.goals, ~problem.locked
    useful = problem.allowed & unlocked & (coverage.only_seen(problem.locked) > 0)
    search = StationSearch(StationProgram(coverage, goal, problem.limits), useful, problem.locked, deadline)
    for per_cost in (True, False):
        search.offer(greedy(problem, per_cost))
    if problem.stations is not None and (problem.money, problem.target, problem.unlike) == (None, None, ()):
        left = problem.stations - int(problem.locked.sum())
        search.settle(*shrink_to_stations(coverage.among(search.free, search.taken), left))

    is_proven, bound = search.improve()
    if search.best is None:
        return Result(None, is_proven)
    gap = relative_gap(search.value, bound, is_proven)
    if is_proven and break_ties:
        as_good = [*problem.limits, _at_least(goal, search.value)]
        is_proven = search.break_ties(StationProgram(coverage, tie_break, as_good))
    chosen = search.best.copy()
    chosen[unlocked] = coverage.among(unlocked, problem.locked).without_idle(chosen[unlocked], problem.cost[unlocked])
    return Result(chosen, is_proven, gap)


def greedy(problem: Problem, per_cost: bool) -> Mask:
    """Add the site that adds most, or most for its cost, while one fits and the target is not reached."""
    gains, start = Gains(problem.coverage), problem.locked
    for site in np.flatnonzero(start):
        gains.take(int(site))
    boats = problem.coverage.inspected(start)
    cost = np.maximum(problem.cost, ROUNDING) if per_cost else 1.0
    caps = [(amount, most) for amount, most in problem.limits if not amount.per_boat]
    room = [most - amount.value(problem.coverage, start) for amount, most in caps]
    uses = [np.broadcast_to(amount.per_site, start.shape) for amount, _ in caps]
    while problem.target is None or boats < problem.target * (1 - ROUNDING):
        fits = problem.allowed.copy()
        for use, left in zip(uses, room, strict=True):
            fits &= use <= left
        merit = gains.boats * fits / cost
        if not merit.any():
            break
        site = merit.argmax()
        boats += gains.boats[site]
        room = [left - use[site] for use, left in zip(uses, room, strict=True)]
        gains.take(int(site))
    return gains.chosen


def _at_least(amount: Linear, least: float) -> tuple[Linear, float]:
    return Linear(-amount.per_site, -amount.per_boat), -least + ROUNDING * abs(least)
