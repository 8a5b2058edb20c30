"""Which waters are listed: a discrete-time proportional hazards model, with the complementary log-log link.

    P(a water is listed in a year, if it was not before) = 1 - exp(-hazard)
    hazard = the year's baseline × susceptibility × exposure ^ a power
    susceptibility = suitability × powers of size, of arriving boats and of the crowd of waters nearby
    exposure = 1 + a weighted sum of the propagule pressure by each route

Each past year has its own baseline, so a year of great effort, or a gap in the list, does not bias the weights. The
weights are the posterior mode under normal priors, found by Fisher scoring, and their covariance is the Laplace
approximation. The likelihood discounts older years.

Prentice and Gloeckler (1978), Regression analysis of grouped survival data with application to breast cancer data,
Biometrics 34, 57-67.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.spread.history import History
from pyanalytics.spread.landscape import Landscape
from pyanalytics.spread.negative_binomial import log_pmf

# The weights: four for the covariates, the logarithm of one for each route, and the logarithm of exposure's power.
COVARIATES, ROUTES, POWER = slice(0, 4), slice(4, 7), 7
PRIOR = np.array([0.7, 0.0, 0.5, 0.0, 3.0, 5.0, 3.0, 0.0])
PRIOR_SD = np.array([0.5, 0.1, 0.5, 0.3, 2.0, 2.0, 2.0, 0.3])
# The weight of a year's likelihood, relative to the next year's. It halves in eight years.
DISCOUNT = 0.5 ** (1 / 8)
# Boats added to every water's arrivals, as a share of the mean, so that one boat is not all of a water's traffic.
PSEUDO_BOATS = 0.05
# Likewise for the waters nearby, so that one with none has a logarithm.
PSEUDO_NEIGHBOURS = 0.1
# Candidate gamma shapes for a region's yearly random effect. The smaller the shape, the more overdispersed its counts.
REGION_SHAPES = np.geomspace(0.1, 100, 13)
# The fit ends when the next step is under a hundredth of a standard error.
TOLERANCE, MOST_STEPS = 1e-4, 200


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


@dataclass(frozen=True)
class Hazard:
    """The weights' posterior mode and covariance, and the gamma shape of a region's yearly random effect."""

    terms: Terms
    weights: Floats
    covariance: Floats
    region_shape: float

    def draw(self, count: int, random: np.random.Generator) -> Floats:
        return random.multivariate_normal(self.weights, self.covariance, count, method="cholesky")


def default_hazard(history: History) -> Hazard:
    """Return the prior, for a history that is too short to fit."""
    return Hazard(terms_of(history), PRIOR, np.diag(PRIOR_SD**2), region_shape=1.0)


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


def fit_hazard(history: History) -> Hazard:
    """Find the posterior mode of the weights."""
    terms = terms_of(history)
    years = _years_with_listings(history, terms)
    start = [np.log(year.is_new.sum() / year.hazard(PRIOR, 0.0)[0].sum()) for year in years]
    best, information = _fisher_scoring(np.append(PRIOR, start), years)
    weights, log_baselines = np.split(best, [len(PRIOR)])
    covariance = np.linalg.inv(information).astype(float)[: len(PRIOR), : len(PRIOR)]
    return Hazard(terms, weights, covariance, _region_shape(years, weights, log_baselines))


@dataclass(frozen=True)
class _Year:
    """The waters that could be listed in a past year, and the weight of that year's likelihood."""

    discount: float
    is_new: Mask
    region: Indices
    suitability: Floats
    covariates: Floats
    pressure: Floats

    def hazard(self, weights: Floats, log_baseline: float) -> tuple[Floats, Floats]:
        """Return each water's hazard, and the derivatives of its logarithm by each weight and by the log baseline."""
        by_route = np.exp(weights[ROUTES, None]) * self.pressure
        total, power = 1 + by_route.sum(axis=0), np.exp(weights[POWER])
        exposure = power * np.log(total)
        linear = log_baseline + np.einsum("t,tw->w", weights[COVARIATES], self.covariates) + exposure
        jacobian = np.vstack([self.covariates, power * by_route / total, exposure, np.ones(len(total))])
        return self.suitability * np.exp(linear.clip(-100, 100)), jacobian


def _years_with_listings(history: History, terms: Terms) -> list[_Year]:
    pressure = history.landscape.pressure(history.was_listed) * terms.route_scales[:, None]
    years = []
    for year in np.flatnonzero(history.is_new.any(axis=1)):
        could = ~history.was_listed[year] & (terms.suitability > 0)
        columns = history.is_new[year], history.landscape.region, terms.suitability, terms.covariates, pressure[:, year]
        discount = DISCOUNT ** (len(history.is_new) - 1 - year)
        years.append(_Year(discount, *(column.compress(could, axis=-1) for column in columns)))
    return years


def _fisher_scoring(point: Floats, years: list[_Year]) -> tuple[Floats, Floats]:
    """Return the posterior mode, and the Fisher information there. A step that does not lower the loss is halved."""
    loss, gradient, information = _negative_log_posterior(point, years)
    step_size = 1.0
    for _ in range(MOST_STEPS):
        step = -np.linalg.solve(information, gradient)
        if step_size * -(step @ gradient) < TOLERANCE:
            break
        trial = _negative_log_posterior(point + step_size * step, years)
        if trial[0] < loss:
            point, (loss, gradient, information), step_size = point + step_size * step, trial, min(1.0, 2 * step_size)
        else:
            step_size /= 2
    return point, information


def _negative_log_posterior(point: Floats, years: list[_Year]) -> tuple[float, Floats, Floats]:
    """Return the loss at `point`, which is the weights and then the log baselines, its gradient and the information."""
    count = len(PRIOR)
    # The baselines have a very wide prior, since a year in which every water left was listed has no finite estimate.
    precision = np.r_[PRIOR_SD, np.full(len(years), 100.0)] ** -2
    away = point - np.pad(PRIOR, (0, len(years)))
    loss, gradient, information = (precision * away**2).sum() / 2, precision * away, np.diag(precision)
    for number, year in enumerate(years):
        hazard, jacobian = year.hazard(point[:count], point[count + number])
        chance = -np.expm1(-hazard)
        score = hazard * (1 - chance) / chance
        own = np.r_[:count, count + number]
        loss += year.discount * (hazard[~year.is_new].sum() - np.log(chance[year.is_new]).sum())
        # einsum, since the last digits of a matrix product vary with the number of threads.
        gradient[own] -= year.discount * np.einsum("pw,w->p", jacobian, np.where(year.is_new, score, -hazard))
        information[np.ix_(own, own)] += year.discount * np.einsum("pw,qw->pq", jacobian * (hazard * score), jacobian)
    return float(loss), gradient, information


def _region_shape(years: list[_Year], weights: Floats, log_baselines: Floats) -> float:
    """Estimate the overdispersion of the regions' yearly counts around the fit, by maximum likelihood on a grid."""
    shapes, likelihood = REGION_SHAPES[:, None], np.zeros(len(REGION_SHAPES))
    for year, log_baseline in zip(years, log_baselines, strict=True):
        expected = sum_by(year.region, -np.expm1(-year.hazard(weights, log_baseline)[0]), 0) + 1e-9
        observed = sum_by(year.region, year.is_new.astype(float), 0)
        likelihood += year.discount * log_pmf(observed, expected, shapes).sum(axis=1)
    return float(REGION_SHAPES[likelihood.argmax()])
