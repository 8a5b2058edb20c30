"""Build a roster one inspector at a time. It is what a search starts from, and falls back on."""

import numpy as np

from pyanalytics.numerics.arrays import Indices
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.roster_coverage import RosterProblem


def greedy_rosters(problem: RosterProblem) -> list[Indices]:
    """Return the greedy roster by boats per hour, and by boats. Either can be the better, or break a limit."""
    return [greedy_roster(problem, per_hour) for per_hour in (True, False)]


def greedy_roster(problem: RosterProblem, per_hour: bool) -> Indices:
    """Add the inspector who adds most, or most per hour, while one fits and the target is not reached."""
    staffing, capacity, between = problem.staffing, problem.capacity, problem.staffing.between
    roster = np.zeros(staffing.reach.shape, dtype=np.int64)
    roster[problem.locked, np.lexsort((-staffing.share, staffing.hours))[0]] = 1
    unmet, dust = staffing.unmet(staffing.met(roster)), ROUNDING * staffing.coverage.seen
    boats, hours_left = staffing.inspected(roster), problem.most_hours - staffing.hours_of(roster)
    # What an inspector adds for each unmet boat of the site, and 0 where no more can go.
    rate = staffing.reach / (staffing.hours if per_hour else 1.0) * (roster < capacity[:, None])
    # Each site's best rate is kept, so that a step costs the same however many shifts there are.
    best_rate, staffed = rate.max(axis=1), problem.locked.copy()
    while problem.target is None or boats < problem.least_boats:
        for sites, most in problem.site_limits:
            if (staffed & sites).sum() >= most:
                best_rate[sites & ~staffed] = 0.0
        merit = best_rate * unmet * (unmet > dust)
        if not merit[site := merit.argmax()]:
            break
        shift = rate[site].argmax()
        if staffing.hours[shift] > hours_left:
            rate[:, staffing.hours > hours_left] = 0.0
            best_rate = rate.max(axis=1)
            continue
        roster[site, shift] += 1
        staffed[site] = True
        rate[site, shift] *= roster[site, shift] < capacity[site]
        best_rate[site] = rate[site].max()
        boats += unmet[site] * staffing.reach[site, shift]
        hours_left -= staffing.hours[shift]
        partners = slice(between.indptr[site], between.indptr[site + 1])
        unmet[between.indices[partners]] -= between.data[partners] * staffing.reach[site, shift]
    return roster
