"""Settle the sites that every best plan has, or none has, before the solver starts."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Mask
from pyanalytics.optimize.coverage import ROUNDING, Coverage


@dataclass(frozen=True)
class Settled:
    """The sites that are still `free`, and those `taken`. The rest are ruled out."""

    free: Mask
    taken: Mask


def shrink_to_stations(coverage: Coverage, stations: int) -> Settled:
    """Settle sites for a plan of at most `stations`. Every best plan survives, so ties can be broken later.

    With B stations left: if B sites are each sure to add t boats, a site that sees fewer than t would be
    swapped for one of them. And a site that is sure to add more than all but B sites see would be swapped in.
    """
    free, taken = coverage.seen > 0, np.zeros(coverage.sites, dtype=bool)
    while (left := stations - int(taken.sum())) > 0:
        rest = coverage.among(free, taken)
        if rest.sites <= left:
            return Settled(free, taken)
        sure = rest.sure_gain(left) * (1 - 1000 * ROUNDING)
        needless = (rest.seen < np.sort(sure)[-left]) | (rest.seen == 0)
        needed = sure > np.sort(rest.seen)[-left - 1]
        if not (needless | needed).any():
            return Settled(free, taken)
        sites = np.flatnonzero(free)
        taken[sites[needed]] = True
        free[sites[needless | needed]] = False
    return Settled(np.zeros_like(free), taken)
