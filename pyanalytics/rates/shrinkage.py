"""Shrink each ramp's level towards its site's and its region's: a Poisson log-normal model with nested random effects.

    log level[ramp, year] = mean + region + site + ramp + ramp in that year + year

This is empirical Bayes smoothing of rates (Clayton and Kaldor 1987, Biometrics 43:671-681), fitted by penalised
quasi-likelihood. The effects form a tree, so each step is one pass up it and one pass down. The variance at each depth
is estimated from the counts.
"""

from collections.abc import Sequence

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, sum_by

MOST_ROUNDS, TOLERANCE = 200, 1e-6
# What the effects' standard deviations are taken to be, from regions down, until more groups than this say otherwise.
PRIOR_SD, PRIOR_GROUPS = (0.4, 0.8, 0.6, 0.2), 2.0
MEAN_SD = 3.0


def shrunk_levels(
    boats: Floats, exposure: Floats, year: Indices, parents: Sequence[Indices], dispersion: float
) -> tuple[Floats, Floats]:
    """Return the log level of each ramp in each year, and its variance. One with no exposure has only its groups'.

    `parents` gives the parent of each region (0), of each site, of each ramp, and of each ramp in a year.
    """
    years = int(year.max()) + 1
    overall = np.log(sum_by(year, boats, years) + 0.5) - np.log(np.maximum(sum_by(year, exposure, years), 1e-9))
    variances = np.square(PRIOR_SD)
    level = np.log((boats + 0.5) / (exposure * np.exp(overall[year]) + 0.5))
    for _ in range(MOST_ROUNDS):
        # Near the current levels, a count is a normal observation of its log level with this precision.
        mean = exposure * np.exp(level + overall[year])
        precision = mean / dispersion
        shift = precision * level + (boats - mean) / dispersion
        found, variance, deviation, variances = _posterior(precision, shift, parents, variances)
        # A year's effect is what its ramps' deviations have in common.
        has_hours = exposure > 0
        common = sum_by(year, deviation, years) / np.maximum(sum_by(year, has_hours.astype(np.float64), years), 1)
        step = (found - level).clip(-1, 1)
        level, overall = level + step - common[year] * has_hours, overall + common
        if np.abs(step).max() < TOLERANCE:
            break
    return level + overall[year], variance


def _posterior(
    precision: Floats, shift: Floats, parents: Sequence[Indices], variances: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Pass normal messages, as precisions and precision-weighted means, up the tree and down again.

    Return the leaves' means, variances and deviations from their parents, and a new estimate of `variances`.
    """
    messages = []
    for depth in reversed(range(len(parents))):
        pull = 1 / (1 + variances[depth] * precision)
        messages.append((shift, pull))
        above = len(parents[depth - 1]) if depth else 1
        precision, shift = (sum_by(parents[depth], part * pull, above) for part in (precision, shift))
    variance = 1 / (precision + MEAN_SD**-2)
    mean, estimates = shift * variance, []
    for parent, spread, prior, (shift, pull) in zip(parents, variances, PRIOR_SD, reversed(messages), strict=True):
        deviation = pull * spread * shift - (1 - pull) * mean[parent]
        # The effective number of groups, of which one with few boats is only a part.
        groups = ((1 - pull) - (1 - pull) ** 2 * variance[parent] / spread).sum()
        estimates.append(((deviation**2).sum() + PRIOR_GROUPS * prior**2) / (groups + PRIOR_GROUPS))
        mean, variance = mean[parent] + deviation, spread * pull + pull**2 * variance[parent]
    return mean, variance, deviation, np.array(estimates)
