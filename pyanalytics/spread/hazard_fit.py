"""Fit the model of `hazard` by maximum a posteriori estimation, with Fisher scoring.

The likelihood is marginal over the frailties, and discounts older years. Each past year has its own baseline, so a year
of great effort, or a gap in the list, does not bias the weights. Their priors are normal, and their covariance is a
Laplace approximation. A point is the weights, and then the log baseline of each year that had a listing.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.spread.hazard import (
    COVARIATES,
    FRAILTY,
    LEAST_VARIANCE,
    POWER,
    PRIOR,
    PRIOR_SD,
    ROUTES,
    Hazard,
    Terms,
    marginal_hazard,
    terms_of,
    within_bounds,
)
from pyanalytics.spread.history import History
from pyanalytics.spread.negative_binomial import log_pmf

WEIGHTS = len(PRIOR)
# The weight of a year's likelihood, relative to the next year's. It halves in eight years.
DISCOUNT = 0.5 ** (1 / 8)
# The baselines have a very wide prior, since a year in which every water left was listed has no finite estimate.
BASELINE_SD = 100.0
# Candidate gamma shapes for a region's yearly random effect. The smaller the shape, the more overdispersed its counts.
REGION_SHAPES = np.geomspace(0.1, 100, 13)
# The fit ends when the next step is under a hundredth of a standard error.
TOLERANCE, MOST_STEPS = 1e-4, 200


@dataclass(frozen=True)
class Posterior:
    """`discount` has an entry for each year that had a listing. The masks are [year, water], and `pressure` has one
    such array for each route.
    """

    terms: Terms
    discount: Floats
    is_at_risk: Mask
    is_new: Mask
    pressure: Floats

    def hazard(self, point: Floats) -> tuple[Floats, Floats]:
        """Return the hazard at a frailty of 1, and its logarithm's derivatives by the routes' weights and the power."""
        by_route = np.exp(point[ROUTES, None, None]) * self.pressure
        exposure, power = 1 + by_route.sum(axis=0), np.exp(point[POWER])
        log_exposure = power * np.log(exposure)
        # einsum, here and below, since the last digits of a matrix product vary with the number of threads.
        linear = point[WEIGHTS:, None] + np.einsum("c,cw->w", point[COVARIATES], self.terms.covariates) + log_exposure
        hazard = self.is_at_risk * self.terms.suitability * np.exp(linear.clip(-100, 100))
        return hazard, np.concatenate([by_route * (power / exposure), log_exposure[None]])

    def loss(self, point: Floats) -> tuple[float, Floats, Floats]:
        """Return the negative log posterior, its gradient, and the Fisher information.

        The information takes each water's cumulative hazard as known. That changes the steps, and not where they end.
        """
        (hazard, derivatives), variance = self.hazard(point), point[FRAILTY]
        cumulative = hazard.cumsum(axis=0)
        marginal, frailty = marginal_hazard(cumulative, variance), 1 / (1 + variance * cumulative)
        yearly = np.diff(marginal, axis=0, prepend=0)
        chance = -np.expm1(-yearly[self.is_new]) + 1e-100
        losses, by_yearly = yearly.copy(), np.ones_like(yearly)
        losses[self.is_new], by_yearly[self.is_new] = -np.log(chance), 1 - 1 / chance

        # The chain rule, backwards: a year's hazard is part of the cumulative hazard of every later year.
        by_marginal = -np.diff(by_yearly * self.discount[:, None], axis=0, append=0)
        by_log_hazard = hazard * (by_marginal * frailty)[::-1].cumsum(axis=0)[::-1]
        gradient = np.r_[
            np.einsum("cw,w->c", self.terms.covariates, by_log_hazard.sum(axis=0)),
            np.einsum("pyw,yw->p", derivatives, by_log_hazard),
            (by_marginal * (cumulative * frailty - marginal)).sum() / variance,
            by_log_hazard.sum(axis=1),
        ]

        precision = np.r_[PRIOR_SD, np.full(len(hazard), BASELINE_SD)] ** -2
        away, information = point - np.pad(PRIOR, (0, len(hazard))), np.diag(precision)
        by_variance = -(cumulative - hazard / 2) * frailty
        for year, weight in enumerate(self.discount[:, None] * yearly * np.exp(-yearly / 2)):
            jacobian = np.vstack([self.terms.covariates, derivatives[:, year], by_variance[year], np.ones(len(weight))])
            own = np.r_[:WEIGHTS, WEIGHTS + year]
            information[np.ix_(own, own)] += np.einsum("pw,qw->pq", jacobian * weight, jacobian)
        loss = (self.discount * losses.sum(axis=1)).sum() + (precision * away**2).sum() / 2
        return float(loss), gradient + precision * away, information


def posterior_of(history: History) -> Posterior:
    terms, years = terms_of(history), np.flatnonzero(history.is_new.any(axis=1))
    pressure = history.landscape.pressure(history.was_listed[years]) * terms.route_scales[:, None]
    discount = DISCOUNT ** (len(history.is_new) - 1.0 - years)
    return Posterior(terms, discount, ~history.was_listed[years], history.is_new[years], pressure)


def fit_hazard(history: History) -> Hazard:
    posterior = posterior_of(history)
    unscaled, _ = posterior.hazard(np.pad(PRIOR, (0, len(posterior.discount))))
    start = np.r_[PRIOR, np.log(posterior.is_new.sum(axis=1) / unscaled.sum(axis=1))]
    mode, information = _fisher_scoring(posterior, start)
    hazard, _ = posterior.hazard(mode)
    met = np.zeros((len(history.is_new) + 1, hazard.shape[1]))
    met[1:][history.is_new.any(axis=1)] = hazard
    covariance = np.linalg.inv(information).astype(float)[:WEIGHTS, :WEIGHTS]
    yearly = np.diff(marginal_hazard(hazard.cumsum(axis=0), mode[FRAILTY]), axis=0, prepend=0)
    shape = _region_shape(posterior, -np.expm1(-yearly), history.landscape.region)
    return Hazard(posterior.terms, mode[:WEIGHTS], covariance, met.cumsum(axis=0), shape)


def _fisher_scoring(posterior: Posterior, point: Floats) -> tuple[Floats, Floats]:
    """Return the posterior mode, and the Fisher information there. A step that does not lower the loss is halved."""
    loss, gradient, information = posterior.loss(point)
    step_size = 1.0
    for _ in range(MOST_STEPS):
        step = -np.linalg.solve(information, gradient)
        if point[FRAILTY] <= LEAST_VARIANCE and step[FRAILTY] < 0:
            # The variance is at its bound, so take the best step that leaves it there.
            along = np.linalg.inv(information)[FRAILTY]
            step -= along * step[FRAILTY] / along[FRAILTY]
            step[FRAILTY] = 0
        if step_size * -(step @ gradient) < TOLERANCE:
            break
        # A step ends at the bound, since one that is cut off there need not lead downhill.
        room = (LEAST_VARIANCE / 2 - point[FRAILTY]) / step[FRAILTY] if step[FRAILTY] < 0 else 1.0
        moved = within_bounds(point + min(step_size, room) * step)
        trial = posterior.loss(moved)
        if trial[0] < loss:
            point, (loss, gradient, information), step_size = moved, trial, min(1.0, 2 * step_size)
        else:
            step_size /= 2
    return point, information


def _region_shape(posterior: Posterior, chance: Floats, region: Indices) -> float:
    """Estimate the overdispersion of the regions' yearly counts around the fit, by maximum likelihood on a grid."""
    likelihood = np.zeros(len(REGION_SHAPES))
    for discount, chances, is_new in zip(posterior.discount, chance, posterior.is_new, strict=True):
        expected, observed = sum_by(region, chances, 0) + 1e-9, sum_by(region, is_new.astype(float), 0)
        likelihood += discount * log_pmf(observed, expected, REGION_SHAPES[:, None]).sum(axis=1)
    return float(REGION_SHAPES[likelihood.argmax()])
