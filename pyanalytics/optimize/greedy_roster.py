"""The greedy algorithm for rosters. A search starts from it and falls back on it, and a curve is drawn from it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.max_coverage import relative_gap
from pyanalytics.optimize.roster_coverage import RosterProblem, RosterResult
from pyanalytics.optimize.submodular_bound import most_boats


def quick_rosters(problem: RosterProblem, budgets: Sequence[float]) -> list[RosterResult]:
    """Return a good roster for each budget of hours, with a true gap, and without a solver."""
    results = []
    for hours in budgets:
        limited = replace(problem, hours=hours, target=None)
        best = max(filter(limited.permits, greedy_rosters(limited)), key=limited.value, default=None)
        if best is None:
            results.append(RosterResult(None, is_proven=False))
            continue
        boats, bound = limited.value(best), most_boats(limited, best)
        is_proven = bound <= boats * (1 + ROUNDING)
        results.append(RosterResult(best, is_proven, relative_gap(boats, bound, is_proven)))
    return results


def greedy_rosters(problem: RosterProblem) -> list[Indices]:
    """Return the greedy roster by boats per hour, and by boats. Either can be the better, or break a limit."""
    return [greedy_roster(problem, per_hour) for per_hour in (True, False)]


def greedy_roster(problem: RosterProblem, per_hour: bool) -> Indices:
    """Add the inspector who adds most, or most per hour, while one fits and the target is not reached."""
    staffing, capacity, between = problem.staffing, problem.capacity, problem.staffing.between
    roster, site_of = required_roster(problem, per_hour), staffing.site_of
    unmet, dust = staffing.unmet(staffing.met(roster)), ROUNDING * staffing.coverage.seen
    boats, hours_left = staffing.inspected(roster), problem.most_hours - staffing.hours_of(roster)
    # What an inspector adds for each unmet boat of the site, and 0 where no more can go.
    rate = staffing.reach / (staffing.hours if per_hour else 1.0) * (roster < capacity[:, None])
    # Each group's best rate is kept, so that a step costs the same however many shifts there are.
    best_rate, staffed = rate.max(axis=1), staffing.by_site(roster.sum(axis=1)) > 0
    while problem.target is None or boats < problem.least_boats:
        for sites, most in problem.site_limits:
            if (staffed & sites).sum() >= most:
                best_rate[(sites & ~staffed)[site_of]] = 0.0
        merit = best_rate * (unmet * (unmet > dust))[site_of]
        if not merit.any():
            break
        group = merit.argmax()
        site, shift = site_of[group], rate[group].argmax()
        if staffing.hours[shift] > hours_left:
            rate[:, staffing.hours > hours_left] = 0.0
            best_rate = rate.max(axis=1)
            continue
        roster[group, shift] += 1
        staffed[site] = True
        rate[group, shift] *= roster[group, shift] < capacity[group]
        best_rate[group] = rate[group].max()
        boats += unmet[site] * staffing.reach[group, shift]
        hours_left -= staffing.hours[shift]
        partners = slice(between.indptr[site], between.indptr[site + 1])
        unmet[between.indices[partners]] -= between.data[partners] * staffing.reach[group, shift]
    return roster


def required_roster(problem: RosterProblem, per_hour: bool) -> Indices:
    """Give each set of groups its least hours, on the busiest or the shortest shifts, and each lock an inspector."""
    staffing = problem.staffing
    roster, hours = (
        np.zeros(staffing.reach.shape, dtype=np.int64),
        np.broadcast_to(staffing.hours, staffing.reach.shape),
    )

    def fill(groups: Mask, least: float, busiest: bool) -> None:
        while staffing.hours_of(roster[groups]) < least * (1 - ROUNDING):
            group, shift = np.nonzero(groups[:, None] & (roster < problem.capacity[:, None]))
            if not len(group):
                return
            first = np.lexsort(
                (-staffing.reach[group, shift] / hours[group, shift], hours[group, shift] * (not busiest))
            )[0]
            roster[group[first], shift[first]] += 1

    for groups, least in sorted(problem.least_hours, key=lambda floor: floor[0].sum()):
        fill(groups, least, per_hour)
    for site in np.flatnonzero(problem.locked):
        fill(staffing.site_of == site, staffing.hours.min(), busiest=False)
    return roster
