"""Lagrangian relaxation of the limit on stations. It can prove a greedy plan best on a network too large for `milp`.

For any multiplier u >= 0, no plan of k stations inspects more than  u k + max over x of (boats(x) - u sum(x)).

Fisher (1981), The Lagrangian relaxation method for solving integer programming problems. Management Science 27, 1-18.
"""

import numpy as np

from pyanalytics.optimize.coverage import ROUNDING, Coverage
from pyanalytics.optimize.max_coverage import Solution, greedy_plan


def greedy_if_best(coverage: Coverage, stations: int) -> Solution | None:
    """Return the greedy plan if it can be proven that no plan of `stations` inspects more."""
    chosen = greedy_plan(coverage, stations)
    boats, adds = coverage.inspected(chosen), coverage.only_seen(chosen)
    # Between these multipliers, it pays neither to add a station nor to drop one.
    multipliers = adds[~chosen].max(initial=0.0), adds[chosen].min(initial=boats)
    bound = min(lagrangian_bound(coverage, multiplier) + multiplier * stations for multiplier in multipliers)
    return Solution(chosen, boats, boats, is_proven=True) if bound <= boats * (1 + ROUNDING) else None


def lagrangian_bound(coverage: Coverage, multiplier: float) -> float:
    """Bound from above what any plan inspects, less `multiplier` for each of its stations."""
    fixed = 0.0
    while True:
        # Whatever else is chosen, a site adds no less than its boats alone, and no more than all that it sees.
        taken = coverage.alone > multiplier
        free = ~taken & (coverage.seen > multiplier)
        if free.all():
            return fixed + float(np.sum(coverage.seen - multiplier))
        fixed += coverage.inspected(taken) - multiplier * int(taken.sum())
        coverage = coverage.among(free, taken)
