"""What was known at the end of an origin year. The fit sees nothing else."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.spread.landscape import Landscape

MOST_YEARS = 30


@dataclass(frozen=True)
class History:
    """`water` is each site's number in `landscape`.

    The other arrays have a row for each year that can be learnt from, up to the origin, and a column for each water.
    """

    landscape: Landscape
    water: Indices
    was_listed: Mask
    is_new: Mask
    is_listed_at_origin: Mask

    @property
    def listings(self) -> int:
        return int(self.is_new.sum())


def history_to(origin: int, sites: Landscape, year_listed: Floats, lake: Indices) -> History:
    """Cut a list off at `origin`. `year_listed` is infinity for a site not listed, and minus that for an unknown year.

    Sites with the same `lake` are its basins.
    """
    known = np.where(year_listed <= origin, year_listed, np.inf)
    water = _waters(known, lake)
    year = known[np.unique(water, return_index=True)[1]]
    # A list's first year may hold all that was found before it, so it does not say how the species spread.
    first = int(year[np.isfinite(year)].min(initial=origin))
    years = np.arange(max(first, origin - MOST_YEARS) + 1, origin + 1)[:, None]
    return History(sites.merged(water), water, year < years, year == years, year <= origin)


def _waters(year: Floats, lake: Indices) -> Indices:
    """Give one number to the basins of a lake that were listed together, and one to those that are not listed yet."""
    _, first, together = np.unique(np.c_[lake, year], axis=0, return_index=True, return_inverse=True)
    parts = np.bincount(lake[first])
    is_telling = (np.bincount(lake) > 1) & (sum_by(lake, (year < np.inf).astype(float), len(parts)) > 0)
    # Ids can look like those of basins by chance. The list then names them one at a time, and so shall we.
    if (parts[is_telling] > 1).sum() > (parts[is_telling] == 1).sum():
        return np.arange(len(lake))
    return np.unique(first[together.ravel()], return_inverse=True)[1]
