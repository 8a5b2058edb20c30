"""The best roster under limits on hours and sites, or the one of fewest hours that reaches a target.

This is a quadratic knapsack problem in whole numbers. With x[r, s] inspectors at ramps r on shift s, the share of
site i's boats that is met is m[i], the sum of reach[r, s] x[r, s] over its ramps and the shifts.

    maximize  sum over trips of boats[i, j] (m[i] + m[j] - m[i] m[j])   subject to  sum of hours[s] x[r, s] <= budget

Pisinger (2007), The quadratic knapsack problem: a survey. Discrete Applied Mathematics 155, 623-648.
"""

from dataclasses import replace

import numpy as np

from pyanalytics.optimize.budgeted_coverage import Problem, best_plan
from pyanalytics.optimize.greedy_roster import greedy_rosters
from pyanalytics.optimize.max_coverage import relative_gap
from pyanalytics.optimize.roster_coverage import RosterProblem, RosterResult
from pyanalytics.optimize.roster_search import RosterSearch


def best_roster(problem: RosterProblem, deadline: float, break_ties: bool = True) -> RosterResult:
    """Solve by `milp`. At the deadline, return the best roster found, which is never worse than greedy."""
    staffing = problem.staffing
    is_one_ramp = (staffing.by_site(staffing.ramps)[problem.allowed] == 1).all()
    if (
        is_one_ramp
        and not problem.least_hours
        and (staffing.reach[problem.capacity > 0] == 1).all()
        and len(staffing.hours) == 1
    ):
        return _as_stations(problem, deadline, break_ties)
    search = RosterSearch(problem, deadline)
    for roster in greedy_rosters(problem):
        search.offer(roster)
    is_proven, bound = search.improve()
    if (found := search.best) is None:
        return RosterResult(None, is_proven)
    gap = relative_gap(search.value, bound, is_proven)
    if is_proven and break_ties:
        target = staffing.inspected(found) if problem.target is None else None
        is_proven = search.break_ties(replace(problem, hours=staffing.hours_of(found), target=target))
    return RosterResult(search.best, is_proven, gap)


def _as_stations(problem: RosterProblem, deadline: float, break_ties: bool) -> RosterResult:
    """An inspector who meets every boat of a site is a station, and many boats are then met at both ends."""
    staffing, sites = problem.staffing, len(problem.allowed)
    affordable = None if problem.hours is None else int(min(problem.most_hours / staffing.hours[0], sites))
    most = min((limit for limit in (affordable, problem.stations) if limit is not None), default=None)
    limits = most, None, problem.target, problem.unlike
    stations = Problem(staffing.coverage, np.ones(sites), problem.allowed, problem.locked, *limits)
    found = best_plan(stations, deadline, break_ties)
    roster = None if found.chosen is None else (found.chosen[staffing.site_of] * staffing.ramps)[:, None]
    return RosterResult(roster, found.is_proven, found.gap)
