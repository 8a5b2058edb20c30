"""The best plan under limits on stations and money, or the cheapest that reaches a target."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.optimize.coverage import ROUNDING, Coverage, Gains
from pyanalytics.optimize.integer_program import BOATS, STATIONS, Limit, Linear
from pyanalytics.optimize.max_coverage import relative_gap
from pyanalytics.optimize.reduced_cost_fixing import Search
from pyanalytics.optimize.station_presolve import shrink_to_stations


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
    def limits(self) -> list[Limit]:
        limits = [Limit(Linear(per_site=sites.astype(float)), most) for sites, most in self.unlike]
        if self.stations is not None:
            limits.append(Limit(STATIONS, self.stations))
        if self.money is not None:
            limits.append(Limit(Linear(per_site=self.cost), self.money * (1 + ROUNDING)))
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
    coverage, (goal, tie_break) = problem.coverage, problem.goals
    search = Search(coverage, problem.limits, problem.allowed, problem.locked, deadline)
    for per_cost in (True, False):
        search.offer(greedy(problem, per_cost), goal)
    if problem.stations is not None and (problem.money, problem.target, problem.unlike) == (None, None, ()):
        left = problem.stations - int(problem.locked.sum())
        settled = shrink_to_stations(coverage.among(search.free, search.taken), left)
        search.settle(settled.free, settled.taken)

    is_proven, ceiling = search.improve(goal)
    if search.best is None:
        return Result(None, is_proven)
    found = goal.value(coverage, search.best)
    gap = relative_gap(found, ceiling, is_proven)
    if is_proven and break_ties:
        search.limits.append(_at_least(goal, found))
        is_proven, _ = search.improve(tie_break)
    unlocked = ~problem.locked
    chosen = search.best.copy()
    chosen[unlocked] = coverage.among(unlocked, problem.locked).without_idle(chosen[unlocked], problem.cost[unlocked])
    return Result(chosen, is_proven, gap)


def greedy(problem: Problem, per_cost: bool) -> Mask:
    """Add the site that adds most, or most for its cost, while one fits and the target is not reached."""
    gains, start = Gains(problem.coverage), problem.locked
    for site in np.flatnonzero(start):
        gains.take(int(site))
    boats = problem.coverage.inspected(start)
    price = np.maximum(problem.cost, ROUNDING) if per_cost else 1.0
    caps = [limit for limit in problem.limits if not limit.amount.per_boat]
    room = [limit.most - limit.amount.value(problem.coverage, start) for limit in caps]
    uses = [np.broadcast_to(limit.amount.per_site, start.shape) for limit in caps]
    while problem.target is None or boats < problem.target * (1 - ROUNDING):
        fits = problem.allowed.copy()
        for use, left in zip(uses, room, strict=True):
            fits &= use <= left
        merit = gains.boats * fits / price
        if not merit.any():
            break
        site = merit.argmax()
        boats += gains.boats[site]
        room = [left - use[site] for use, left in zip(uses, room, strict=True)]
        gains.take(int(site))
    return gains.chosen


def _at_least(amount: Linear, least: float) -> Limit:
    return Limit(Linear(-amount.per_site, -amount.per_boat), -least + ROUNDING * abs(least))
