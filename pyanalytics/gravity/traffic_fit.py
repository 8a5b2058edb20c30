"""Each site's traffic, from that of some: a regression of logs that stays near the model until the counts say more."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.gravity.model import DECAY, SITE_SPREAD
from pyanalytics.gravity.places import Places
from pyanalytics.numerics.arrays import Floats, Indices

# The standard deviation of a correction to a default power, before any count is seen.
CORRECTION_SPREAD = 0.25
# The default spread weighs as much as this many sites.
SITES_FOR_SPREAD = 4
# How many counted neighbours at the same spot it may take to move a site half the way to them.
NEIGHBOURS_TRIED = (0.5, 1, 2, 4, 8, 16)


@dataclass(frozen=True)
class TrafficFit:
    """The median traffic of sites like each, the `corrections` to each feature's power, and the spread of the logs."""

    traffic: Floats
    corrections: Floats
    spread: float


def fit_traffic(places: Places, modelled: Floats, features: Floats, known: Floats, surveyed: int) -> TrafficFit:
    """Correct the `modelled` traffic by a scale, a power of each feature, and the counts nearby.

    `known` needs a number above 0. The more sites were `surveyed` to fit the model, the firmer its powers are.
    """
    counted = np.flatnonzero(known > 0)
    misses = np.log(known[counted] / modelled[counted])
    centred = features - features[counted].mean(axis=0)
    seen, spread = centred[counted], SITE_SPREAD
    # The corrections and the spread depend on each other, and settle at once.
    for _ in range(3):
        penalty = (1 + surveyed) * (spread / CORRECTION_SPREAD) ** 2 * np.eye(features.shape[1])
        corrections = np.linalg.solve(seen.T @ seen + penalty, seen.T @ misses)
        left = misses - misses.mean() - seen @ corrections
        spread = _spread(left)
    nearby = _like_the_neighbours(places, counted, left)
    traffic = modelled * np.exp(misses.mean() + centred @ corrections + nearby)
    return TrafficFit(traffic, corrections, _spread(left - nearby[counted]))


def _spread(misses: Floats) -> float:
    return float(np.sqrt((misses @ misses + SITES_FOR_SPREAD * SITE_SPREAD**2) / (len(misses) - 1 + SITES_FOR_SPREAD)))


def _like_the_neighbours(places: Places, counted: Indices, misses: Floats) -> Floats:
    """Give each site a shrunken mean of the other counted sites' `misses`, if that clearly predicts theirs."""
    both = np.array([misses, np.ones(len(counted))])
    sums = np.zeros((2, len(places)))
    for part, pulls in places.pulls(DECAY, counted):
        sums += both[:, part] @ pulls
    # No site pulls itself, so each counted site is predicted by the others alone.
    tried = sums[0] / np.add.outer(NEIGHBOURS_TRIED, sums[1])
    gains = misses**2 - (misses - tried[:, counted]) ** 2
    best = gains.mean(axis=1).argmax()
    is_clear = gains[best].mean() > 2 * gains[best].std() / np.sqrt(len(counted))
    return np.asarray(tried[best] * is_clear)
