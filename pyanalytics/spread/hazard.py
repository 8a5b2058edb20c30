"""Which waters are listed, given how many are in a year.

    hazard = the year's level × susceptibility × exposure ^ a power
    susceptibility = suitability × powers of size, of arriving boats and of the crowd of waters nearby
    exposure = 1 + a weighted sum of the pressure by each route

Each past year has a level of its own, so a year of great effort, or a gap in the list, does not bend the weights.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.spread.counts import log_chance
from pyanalytics.spread.history import History
from pyanalytics.spread.landscape import Landscape

# The weights: four for the traits, the logarithm of one for each route, and the logarithm of exposure's power.
TRAITS, ROUTES, POWER = slice(0, 4), slice(4, 7), 7
PRIOR = np.array([0.7, 0.0, 0.5, 0.0, 3.0, 5.0, 3.0, 0.0])
PRIOR_SD = np.array([0.5, 0.1, 0.5, 0.3, 2.0, 2.0, 2.0, 0.3])
# What a year counts for beside the next: half after eight years.
FADE = 0.5 ** (1 / 8)
# Boats added to every water's arrivals, as a share of the mean, so that one boat is not all of a water's traffic.
STRAY_BOATS = 0.05
# Likewise for the waters nearby, so that one with none has a logarithm.
STRAY_NEIGHBOURS = 0.1
# Gamma shapes for the swing of a region between years. The smaller, the more its listings come in bunches.
REGION_SHAPES = np.geomspace(0.1, 100, 13)
# The fit ends when the next step is under a hundredth of a standard error.
SETTLED, MOST_STEPS = 1e-4, 200


@dataclass(frozen=True)
class Terms:
    """What the weights multiply. Each has an entry for each water; `traits` has a row of them for each trait."""

    suitability: Floats
    traits: Floats
    route_scales: Floats

    def susceptibility(self, weights: Floats) -> Floats:
        """Return [case, water] for `weights` of [case, weight]."""
        return np.asarray(self.suitability * np.exp(np.einsum("ct,tw->cw", weights[:, TRAITS], self.traits)))

    def exposure(self, weights: Floats, pressure: Floats) -> Floats:
        """Return [case, water] for `pressure` of [route, case, water]."""
        return np.asarray(1 + np.einsum("cr,rw,rcw->cw", np.exp(weights[:, ROUTES]), self.route_scales, pressure))


def relative_hazard(weights: Floats, susceptibility: Floats, exposure: Floats) -> Floats:
    """Return the hazard at a level of 1, as [case, water]."""
    return np.asarray(susceptibility * exposure ** np.exp(weights[:, POWER, None]))


@dataclass(frozen=True)
class Hazard:
    """The most probable weights, their covariance, and the gamma shape of a region's swing between years."""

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
    arrivals = waters.arrivals + (STRAY_BOATS * waters.arrivals.mean() or 1.0)
    crowd = waters.pressure(np.ones((1, len(size))))[-1, 0]
    crowd += STRAY_NEIGHBOURS * crowd.mean() or 1.0
    traits = np.array([size, size**2, np.log(arrivals / np.median(arrivals)), np.log(crowd / np.median(crowd))])
    # Boats count as a share of the water's arrivals, whose number is a trait. So their unit does not matter.
    scales = np.array([1 / arrivals, np.ones(len(size)), np.ones(len(size))])
    return Terms(_suitability(waters, history.is_listed_at_origin), traits, scales)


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
    """Find the most probable weights, with recent years counting more."""
    terms = terms_of(history)
    years = _years_with_listings(history, terms)
    levels = [np.log(year.is_new.sum() / year.hazard(PRIOR, 0.0)[0].sum()) for year in years]
    best, information = _fisher_scoring(np.append(PRIOR, levels), years)
    weights, levels_found = np.split(best, [len(PRIOR)])
    covariance = np.linalg.inv(information).astype(float)[: len(PRIOR), : len(PRIOR)]
    return Hazard(terms, weights, covariance, _region_shape(years, weights, levels_found))


@dataclass(frozen=True)
class _Year:
    """The waters that could be listed in a past year, and how much the year counts."""

    importance: float
    is_new: Mask
    region: Indices
    log_suitability: Floats
    traits: Floats
    pressure: Floats

    def hazard(self, weights: Floats, level: float) -> tuple[Floats, Floats]:
        """Return each water's hazard, and the slopes of its logarithm by each weight and by the level."""
        by_route = np.exp(weights[ROUTES, None]) * self.pressure
        total, power = 1 + by_route.sum(axis=0), np.exp(weights[POWER])
        exposure = power * np.log(total)
        logarithm = level + self.log_suitability + np.einsum("t,tw->w", weights[TRAITS], self.traits) + exposure
        slopes = np.vstack([self.traits, power * by_route / total, exposure, np.ones(len(total))])
        return np.exp(logarithm.clip(-100, 100)), slopes


def _years_with_listings(history: History, terms: Terms) -> list[_Year]:
    pressure = history.landscape.pressure(history.was_listed) * terms.route_scales[:, None]
    years = []
    for year in np.flatnonzero(history.is_new.any(axis=1)):
        could = ~history.was_listed[year] & (terms.suitability > 0)
        years.append(
            _Year(
                importance=FADE ** (len(history.is_new) - 1 - year),
                is_new=history.is_new[year, could],
                region=history.landscape.region[could],
                log_suitability=np.log(terms.suitability[could]),
                traits=terms.traits.compress(could, axis=1),
                pressure=pressure[:, year].compress(could, axis=1),
            )
        )
    return years


def _fisher_scoring(point: Floats, years: list[_Year]) -> tuple[Floats, Floats]:
    """Return the point of least misfit, and the information there. A step that does not help is halved."""
    misfit, gradient, information = _misfit(point, years)
    stride = 1.0
    for _ in range(MOST_STEPS):
        step = -np.linalg.solve(information, gradient)
        if stride * -(step @ gradient) < SETTLED:
            break
        trial = _misfit(point + stride * step, years)
        if trial[0] < misfit:
            point, (misfit, gradient, information), stride = point + stride * step, trial, min(1.0, 2 * stride)
        else:
            stride /= 2
    return point, information


def _misfit(point: Floats, years: list[_Year]) -> tuple[float, Floats, Floats]:
    """Return minus the log posterior of the weights and levels, its gradient, and the Fisher information."""
    count = len(PRIOR)
    # The levels have a prior too, a very wide one: a year in which every water left was listed has no best level.
    precision = np.r_[PRIOR_SD, np.full(len(years), 100.0)] ** -2
    away = point - np.pad(PRIOR, (0, len(years)))
    misfit, gradient, information = (precision * away**2).sum() / 2, precision * away, np.diag(precision)
    for number, year in enumerate(years):
        hazard, slopes = year.hazard(point[:count], point[count + number])
        chance = -np.expm1(-hazard)
        pull = hazard * (1 - chance) / chance
        own = np.r_[:count, count + number]
        misfit += year.importance * (hazard[~year.is_new].sum() - np.log(chance[year.is_new]).sum())
        # einsum, since the last digits of a matrix product vary with the number of threads.
        gradient[own] -= year.importance * np.einsum("pw,w->p", slopes, np.where(year.is_new, pull, -hazard))
        information[np.ix_(own, own)] += year.importance * np.einsum("pw,qw->pq", slopes * (hazard * pull), slopes)
    return float(misfit), gradient, information


def _region_shape(years: list[_Year], weights: Floats, levels: Floats) -> float:
    """Find how far the regions' yearly counts strayed from the fit, beyond what chance would do."""
    shapes, likelihood = REGION_SHAPES[:, None], np.zeros(len(REGION_SHAPES))
    for year, level in zip(years, levels, strict=True):
        expected = sum_by(year.region, -np.expm1(-year.hazard(weights, level)[0]), 0) + 1e-9
        observed = sum_by(year.region, year.is_new.astype(float), 0)
        likelihood += year.importance * log_chance(observed, expected, shapes).sum(axis=1)
    return float(REGION_SHAPES[likelihood.argmax()])
