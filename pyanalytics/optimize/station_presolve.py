"""Presolve by dominance: fix the sites that every best plan has, or none has, before the solver starts."""

import numpy as np

from pyanalytics.numerics.arrays import Mask
from pyanalytics.optimize.coverage import ROUNDING, Coverage


def shrink_to_stations(coverage: Coverage, stations: int) -> tuple[Mask, Mask]:
    """Return the sites that are still free, and those taken, in a best plan of at most `stations`.

    With B stations left: if B sites are each sure to add t boats, a site that sees fewer than t would be
    swapped for one of them. And a site that is sure to add more than all but B sites see would be swapped in.
    Every best plan survives, so ties can be broken later.
    """
    free, taken = coverage.seen > 0, np.zeros(coverage.sites, dtype=bool)
    while (left := stations - int(taken.sum())) > 0:
        rest = coverage.among(free, taken)
        if rest.sites <= left:
            return free, taken
        sure = rest.sure_gain(left) * (1 - 1000 * ROUNDING)
        needless = (rest.seen < np.sort(sure)[-left]) | (rest.seen == 0)
        needed = sure > np.sort(rest.seen)[-left - 1]
        if not (needless | needed).any():
            return free, taken
        sites = np.flatnonzero(free)
        taken[sites[needed]] = True
        free[sites[needless | needed]] = False
    return np.zeros_like(free), taken
