"""A quick upper bound on all rosters, from one good roster.

The boats inspected are submodular in the inspectors. So an inspector who joins that roster adds at most all the boats
at that ramp and shift, and one who leaves it loses at least the boats that no one else in it meets. With those as
values, the best roster is a knapsack problem. Locks, least hours and limits on sites are left out, which keeps it true.

Nemhauser, Wolsey and Fisher (1978), An analysis of approximations for maximizing submodular set functions I.
Mathematical Programming 14, 265-294.
"""

import numpy as np

from pyanalytics.numerics.arrays import Indices
from pyanalytics.optimize.multiple_choice_knapsack import Knapsack
from pyanalytics.optimize.roster_coverage import RosterProblem


def most_boats(problem: RosterProblem, roster: Indices) -> float:
    """Bound the boats of any roster within the problem's hours, given one that is."""
    staffing, room = problem.staffing, problem.most_hours
    boats = np.stack([staffing.unmet(staffing.met(roster)), staffing.coverage.seen])[:, staffing.site_of, None]
    inspectors = np.stack([roster, problem.fullest - roster]).ravel()
    values = np.repeat(boats * staffing.reach, inspectors)
    hours = np.repeat(np.broadcast_to(staffing.hours, (2, *roster.shape)), inspectors)
    to_beat = float(values[: roster.sum()].sum())
    # Dantzig's bound takes the inspectors in order of boats per hour, and a fraction of the first who does not fit.
    order = np.argsort(-values / hours)
    values, hours = values[order], hours[order]
    whole = int(hours.cumsum().searchsorted(room, side="right"))
    if whole == len(hours):
        return staffing.inspected(problem.fullest)
    per_hour = values[whole] / hours[whole]
    gap = max(values[:whole].sum() + per_hour * (room - hours[:whole].sum()) - to_beat, 0.0)
    if gap < per_hour * staffing.hours.max():
        # Whole shifts may explain that gap. Of shifts of one length, only the number to take is in question.
        lengths = np.unique(staffing.hours)
        gained = [np.append(0.0, values[hours == length].cumsum()) for length in lengths]
        used = [length * np.arange(len(each)) for length, each in zip(lengths, gained, strict=True)]
        merits = [value - per_hour * time for value, time in zip(gained, used, strict=True)]
        costs = np.concatenate([merit.max() - merit for merit in merits])
        stages = np.split(np.arange(len(costs)), np.cumsum([len(each) for each in gained])[:-1])
        near = [stage[costs[stage] <= gap] for stage in stages]
        if knapsack := Knapsack.solved(np.concatenate(used), np.concatenate(gained), near, costs, gap):
            gap = max(knapsack.most_value(0, np.array([room]))[0] - to_beat, 0.0)
    return min(staffing.inspected(roster) + float(gap), problem.upper_bound)
