"""Which waters are listed: a discrete-time proportional hazards model with gamma frailty.

    P(a water is listed in a year, if it was not before) = 1 - exp(-frailty × hazard)
    hazard = the year's baseline × susceptibility × exposure ^ a power
    susceptibility = suitability × powers of size, of arriving boats and of the crowd of waters nearby
    exposure = 1 + a weighted sum of the propagule pressure by each route

A water's frailty stands for all that is not measured, such as its chemistry. It is gamma distributed, with a mean of 1
and a variance v. A water that has stayed unlisted through a cumulative hazard H has a mean frailty of 1 / (1 + v H).
So a large, busy lake that has long been exposed in vain gets a lower risk than its covariates suggest.

Prentice and Gloeckler (1978), Regression analysis of grouped survival data with application to breast cancer data,
Biometrics 34, 57-67. Vaupel, Manton and Stallard (1979), The impact of heterogeneity in individual frailty on the
dynamics of mortality, Demography 16, 439-454.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.spread.history import History
from pyanalytics.spread.landscape import Landscape

# The weights: four for the covariates, the log of one for each route, the log of exposure's power, and the variance v.
COVARIATES, ROUTES, POWER, FRAILTY = slice(0, 4), slice(4, 7), 7, 8
PRIOR = np.array([0.7, 0.0, 0.5, 0.0, 3.0, 5.0, 3.0, 0.0, 0.5])
PRIOR_SD = np.array([0.3, 0.05, 0.3, 0.3, 2.0, 2.0, 2.0, 0.75, 2.0])
# The formulas divide by the frailty's variance, so this stands for none.
LEAST_VARIANCE = 1e-3
# Boats added to every water's arrivals, as a share of the mean, so that one boat is not all of a water's traffic.
PSEUDO_BOATS = 0.05
# Likewise for the waters nearby, so that one with none has a logarithm.
PSEUDO_NEIGHBOURS = 0.1


@dataclass(frozen=True)
class Terms:
    """What the weights multiply. Each has an entry for each water; `covariates` is [covariate, water]."""

    suitability: Floats
    covariates: Floats
    route_scales: Floats

    def susceptibility(self, weights: Floats) -> Floats:
        """Return [case, water] for `weights` of [case, weight]."""
        return np.asarray(self.suitability * np.exp(np.einsum("ct,tw->cw", weights[:, COVARIATES], self.covariates)))

    def exposure(self, weights: Floats, pressure: Floats) -> Floats:
        """Return [case, water] for `pressure` of [route, case, water]."""
        return np.asarray(1 + np.einsum("cr,rw,rcw->cw", np.exp(weights[:, ROUTES]), self.route_scales, pressure))


def relative_hazard(weights: Floats, susceptibility: Floats, exposure: Floats) -> Floats:
    """Return the hazard at a baseline of 1, as [case, water]."""
    return np.asarray(susceptibility * exposure ** np.exp(weights[:, POWER, None]))


def marginal_hazard(hazard: Floats, variance: float) -> Floats:
    """Return -log P(a water stays unlisted) under `hazard`, averaged over a frailty with a mean of 1.

    With a variance of 1, that chance is 1 / (1 + hazard):

    >>> np.exp(-marginal_hazard(np.array([1.0, 3.0]), variance=1.0))
    array([0.5 , 0.25])
    """
    return np.log1p(variance * hazard) / variance


@dataclass(frozen=True)
class Hazard:
    """The weights' posterior mode and covariance, and the gamma shape of a region's yearly random effect.

    `cumulative` is [year, water]: the hazard met before each year of the history, and then before the next one.
    """

    terms: Terms
    weights: Floats
    covariance: Floats
    cumulative: Floats
    region_shape: float

    @property
    def frailty_variance(self) -> float:
        return float(self.weights[FRAILTY])

    def mean_frailty(self, cumulative: Floats) -> Floats:
        """Return that of waters which have stayed unlisted through a `cumulative` hazard."""
        return 1 / (1 + self.frailty_variance * cumulative)

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        return within_bounds(random.multivariate_normal(self.weights, self.covariance, count, method="cholesky"))

    def draw_frailties(self, count: int, random: np.random.Generator) -> Floats:
        """Draw from the posterior of the waters that are unlisted at the origin, as [case, water]."""
        variance, mean = self.frailty_variance, self.mean_frailty(self.cumulative[-1])
        return random.standard_gamma(1 / variance, (count, len(mean))) * variance * mean


def within_bounds(weights: Floats) -> Floats:
    """Keep the frailty's variance positive."""
    return np.maximum(weights, np.where(np.arange(weights.shape[-1]) == FRAILTY, LEAST_VARIANCE, -np.inf))


def default_hazard(history: History) -> Hazard:
    """Return the prior, for a history that is too short to fit."""
    cumulative = np.zeros((len(history.is_new) + 1, len(history.is_listed_at_origin)))
    return Hazard(terms_of(history), PRIOR, np.diag(PRIOR_SD**2), cumulative, region_shape=1.0)


def terms_of(history: History) -> Terms:
    waters = history.landscape
    size = np.log(waters.size)
    size = np.nan_to_num(size - np.nanmedian(size)) if np.isfinite(size).any() else np.zeros(len(size))
    arrivals = waters.arrivals + (PSEUDO_BOATS * waters.arrivals.mean() or 1.0)
    crowd = waters.pressure(np.ones((1, len(size))))[-1, 0]
    crowd += PSEUDO_NEIGHBOURS * crowd.mean() or 1.0
    covariates = np.array([size, size**2, np.log(arrivals / np.median(arrivals)), np.log(crowd / np.median(crowd))])
    # Boats count as a share of the water's arrivals, whose number is a covariate. So their unit does not matter.
    scales = np.array([1 / arrivals, np.ones(len(size)), np.ones(len(size))])
    return Terms(_suitability(waters, history.is_listed_at_origin), covariates, scales)


def _suitability(waters: Landscape, is_listed: Mask) -> Floats:
    """Give blanks the mean. If waters rated 0 were listed all the same, 0 stands for the rate at which they were."""
    is_rated = np.isfinite(waters.suitability)
    rating = np.where(is_rated, waters.suitability, waters.suitability[is_rated].mean() if is_rated.any() else 1.0)
    is_zero = rating == 0
    if not is_listed[is_zero].any():
        return rating
    floor = min(1.0, is_listed[is_zero].mean() * rating.sum() / max(is_listed[~is_zero].sum(), 1)) or 1.0
    return np.asarray(floor + (1 - floor) * rating)
