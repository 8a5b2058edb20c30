"""Distances between sites, the deterrence function of distance, and accessibility."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from pyanalytics.numerics.arrays import Floats, Indices

# Small enough for the processor's cache, where NumPy is several times faster.
PAIRS_IN_A_BLOCK = 2**16
# No pair's deterrence rounds to 0 in single precision, so the remotest site still has trips.
LOWEST_LOG_DETERRENCE = -60.0


@dataclass(frozen=True)
class Decay:
    """A deterrence function that is level within about `reach`, and beyond it falls as distance to the `power`."""

    power: float
    reach: float

    def stretch(self, squared_distance: Floats) -> Floats:
        return 1 + squared_distance * self.reach**-2

    def deterrence(self, squared_distance: Floats) -> NDArray[np.float32]:
        """Return (1 + (distance / reach)²) ** (-power / 2), in single precision for speed.

        >>> Decay(power=2, reach=10).deterrence(np.array([0.0, 30.0**2])).round(3)
        array([1. , 0.1], dtype=float32)
        """
        logs = np.log(self.stretch(squared_distance), dtype=np.float32)
        logs *= np.float32(-self.power / 2)
        deterrence: NDArray[np.float32] = np.exp(np.maximum(logs, LOWEST_LOG_DETERRENCE, out=logs), out=logs)
        return deterrence


@dataclass(frozen=True)
class Places:
    """A point for each site, in kilometres. `position_variance` is the squared error of a guessed point, or 0."""

    points: Floats
    position_variance: Floats

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def spacing(self) -> float:
        """The median distance from a spot with a site to the next."""
        spots = np.unique(self.points, axis=0)
        return float(np.median(KDTree(spots).query(spots, k=[2])[0])) if len(spots) > 1 else 1.0

    def squared_distances(self, one: Indices, other: Indices) -> Floats:
        squares: Floats = ((self.points[one] - self.points[other]) ** 2).sum(axis=1)
        return squares + self.position_variance[one] + self.position_variance[other]

    def deterrences(self, decay: Decay, sites: Indices) -> Iterator[tuple[slice, NDArray[np.float32]]]:
        """Yield the deterrence from `sites` to all others in blocks of rows, each with its part of `sites`."""
        step, has_guesses = max(1, PAIRS_IN_A_BLOCK // len(self)), self.position_variance.any()
        for start in range(0, len(sites), step):
            part = slice(start, start + step)
            squares = cdist(self.points[sites[part]], self.points, "sqeuclidean")
            if has_guesses:
                squares += self.position_variance[sites[part], None] + self.position_variance
            block = decay.deterrence(squares)
            block[np.arange(len(block)), sites[part]] = 0
            yield part, block

    def accessibility(self, decay: Decay, masses: Floats) -> Floats:
        """Return each site's accessibility: the sum over the other sites of their `masses` × the deterrence."""
        return np.concatenate([block @ masses for _, block in self.deterrences(decay, np.arange(len(self)))])

    def neighbourly_order(self) -> Indices:
        """List the sites so that those near each other come together."""
        return np.asarray(KDTree(self.points, leafsize=1).indices, dtype=np.int64)
