"""Every site's traffic from that of some, by ridge regression and kernel smoothing of its residuals.

    log(known / modelled traffic) = intercept + features @ corrections + a weighted mean of nearby residuals + error

The ridge penalty keeps the powers near the gravity model's until the counts say otherwise. Hoerl and Kennard (1970),
"Ridge regression: biased estimation for nonorthogonal problems", Technometrics 12, 55-67.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.gravity.model import DECAY, EFFECT_SD
from pyanalytics.gravity.places import Places
from pyanalytics.numerics.arrays import Floats, Indices

# The standard deviation of a correction to a default power, before any count is seen.
CORRECTION_SD = 0.25
# The default sd weighs as much as this many sites.
PRIOR_SITES = 4
# How many counted neighbours at the same spot it may take to move a site half the way to them.
NEIGHBOURS_TRIED = (0.5, 1, 2, 4, 8, 16)


@dataclass(frozen=True)
class TrafficFit:
    """The median traffic of sites like each, the `corrections` to each feature's power, and the sd of the logs."""

    traffic: Floats
    corrections: Floats
    sd: float


def fit_traffic(places: Places, modelled: Floats, features: Floats, known: Floats, surveyed: int) -> TrafficFit:
    """Correct the `modelled` traffic by a scale, a power of each feature, and the counts nearby.

    `known` needs a number above 0. The more sites were `surveyed` to fit the model, the stronger is the penalty.
    """
    counted = np.flatnonzero(known > 0)
    residuals = np.log(known[counted] / modelled[counted])
    centred = features - features[counted].mean(axis=0)
    seen, sd = centred[counted], EFFECT_SD
    # The corrections and the sd depend on each other, and converge in a few rounds.
    for _ in range(3):
        penalty = (1 + surveyed) * (sd / CORRECTION_SD) ** 2 * np.eye(features.shape[1])
        corrections = np.linalg.solve(seen.T @ seen + penalty, seen.T @ residuals)
        left = residuals - residuals.mean() - seen @ corrections
        sd = _residual_sd(left)
    nearby = _smoothed(places, counted, left)
    traffic = modelled * np.exp(residuals.mean() + centred @ corrections + nearby)
    return TrafficFit(traffic, corrections, _residual_sd(left - nearby[counted]))


def _residual_sd(residuals: Floats) -> float:
    return float(np.sqrt((residuals @ residuals + PRIOR_SITES * EFFECT_SD**2) / (len(residuals) - 1 + PRIOR_SITES)))


def _smoothed(places: Places, counted: Indices, residuals: Floats) -> Floats:
    """Give each site a shrunken mean of the other counted sites' `residuals`, if that clearly predicts theirs."""
    both = np.array([residuals, np.ones(len(counted))])
    sums = np.zeros((2, len(places)))
    for part, deterrences in places.deterrences(DECAY, counted):
        sums += both[:, part] @ deterrences
    # A site has no weight for itself, so each counted site is predicted by the others alone.
    tried = sums[0] / np.add.outer(NEIGHBOURS_TRIED, sums[1])
    gains = residuals**2 - (residuals - tried[:, counted]) ** 2
    best = gains.mean(axis=1).argmax()
    is_clear = gains[best].mean() > 2 * gains[best].std() / np.sqrt(len(counted))
    return np.asarray(tried[best] * is_clear)
