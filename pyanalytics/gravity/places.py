"""Where the sites lie, and how trips thin out with distance."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from pyanalytics.numerics.arrays import Floats, Indices

EARTH_RADIUS_KM = 6371.0
# How far Minnesota's median lake is from the middle of them all, roughly.
USUAL_RADIUS_KM = 150.0
# Small enough for the processor's cache, where NumPy is several times faster.
PAIRS_IN_A_BLOCK = 2**16
# No pair's pull rounds to 0 in single precision, so the remotest site still has trips.
LOWEST_LOG_PULL = -60.0


@dataclass(frozen=True)
class Decay:
    """The pull between two sites is level within about `reach`, and beyond it falls as distance to the `power`."""

    power: float
    reach: float

    def pull(self, squared_distance: Floats) -> NDArray[np.float32]:
        """Return (1 + (distance / reach)²) ** (-power / 2), in single precision for speed.

        >>> Decay(power=2, reach=10).pull(np.array([0.0, 30.0**2])).round(3)
        array([1. , 0.1], dtype=float32)
        """
        log_pull = np.log((1 + squared_distance * self.reach**-2).astype(np.float32)) * np.float32(-self.power / 2)
        pull: NDArray[np.float32] = np.exp(np.maximum(log_pull, LOWEST_LOG_PULL))
        return pull


@dataclass(frozen=True)
class Places:
    """A point for each site, in kilometres. For a guessed one, `blur` is the square of how far off it typically is."""

    points: Floats
    blur: Floats

    @classmethod
    def guessing_blanks(cls, points: Floats, region: Indices) -> Self:
        """Put each site whose point is NaN amid the others of its region, or else amid all."""
        is_placed = ~np.isnan(points).any(axis=1)
        points, blur = points.copy(), np.zeros(len(points))
        for number in np.unique(region[~is_placed]):
            peers = is_placed & (region == number)
            around = points[peers if peers.sum() > 1 else is_placed]
            blanks, middle = ~is_placed & (region == number), around.mean(axis=0)
            points[blanks], blur[blanks] = middle, np.median(((around - middle) ** 2).sum(axis=1))
        return cls(points, blur)

    def __len__(self) -> int:
        return len(self.points)

    @cached_property
    def spacing(self) -> float:
        """The median distance from a spot with a site to the next."""
        spots = np.unique(self.points, axis=0)
        return float(np.median(KDTree(spots).query(spots, k=[2])[0])) if len(spots) > 1 else 1.0

    def squared_distances(self, one: Indices, other: Indices) -> Floats:
        squares: Floats = ((self.points[one] - self.points[other]) ** 2).sum(axis=1)
        return squares + self.blur[one] + self.blur[other]

    def pulls(self, decay: Decay, sites: Indices) -> Iterator[tuple[slice, NDArray[np.float32]]]:
        """Yield the pull from `sites` to every other site, a few rows at a time, each with its part of `sites`."""
        step, is_blurred = max(1, PAIRS_IN_A_BLOCK // len(self)), self.blur.any()
        for start in range(0, len(sites), step):
            part = slice(start, start + step)
            squares = cdist(self.points[sites[part]], self.points, "sqeuclidean")
            if is_blurred:
                squares += self.blur[sites[part], None] + self.blur
            block = decay.pull(squares)
            block[np.arange(len(block)), sites[part]] = 0
            yield part, block

    def within_reach(self, decay: Decay, masses: Floats) -> Floats:
        """Add up the other sites' `masses`, a row for each site, weighted by their pull."""
        return np.concatenate([block @ masses for _, block in self.pulls(decay, np.arange(len(self)))])

    def neighbourly_order(self) -> Indices:
        """List the sites so that those near each other come together."""
        return np.asarray(KDTree(self.points, leafsize=1).indices, dtype=np.int64)


def on_the_globe(latitude: Floats, longitude: Floats) -> Floats:
    """Return points in space, in kilometres. Within 3,000 km, the line between two is within 1% of the way round."""
    north, east = np.radians(latitude), np.radians(longitude)
    directions = [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    return np.asarray(EARTH_RADIUS_KM * np.column_stack(directions))


def as_wide_as_a_state(points: Floats) -> Floats:
    """Scale points whose unit is unknown, so that the unit changes nothing. Some may be NaN, but not all."""
    centred = points - np.nanmedian(points, axis=0)
    radii = np.linalg.norm(centred, axis=1)
    return np.asarray(centred * USUAL_RADIUS_KM / np.median(radii[radii > 0]) if (radii > 0).any() else centred)
