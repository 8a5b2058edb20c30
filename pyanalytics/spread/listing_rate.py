"""How many waters are listed in a year: a state-space model of overdispersed counts, with dynamic model averaging.

    listings ~ negative binomial(mean, shape)
    mean = level × the susceptibility and frailty of the waters left × (their mean exposure) ^ feedback
    log level = last year's + a normal step with the standard deviation `drift`

A model is one choice of feedback, drift and shape. Each is filtered on a grid of levels, and is weighted by how well it
predicted each past year from those before it. A forgetting factor discounts the older years.

Raftery, Kárný and Ettler (2010), Online prediction under model uncertainty via dynamic model averaging, Technometrics
52, 52-66.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from pyanalytics.numerics.arrays import Floats
from pyanalytics.spread.hazard import Hazard
from pyanalytics.spread.history import History
from pyanalytics.spread.negative_binomial import log_pmf

# At 0 a listing adds nothing to later counts. At 1 the count grows in step with exposure, and can run away.
FEEDBACKS = (0.0, 0.5, 1.0)
DRIFTS = (0.1, 0.2, 0.4)
SHAPES = (1.0, 3.0, 10.0, 30.0)
# An invasion's early growth says little of its later years. So the evidence for a model halves in four years, and
# each year ahead keeps this share of the feedback of the year before.
FORGETTING, DAMPING = 0.5 ** (1 / 4), 0.75
LEVELS = 150
LEAST_LEVEL = 0.01
# The level is sought up to this many times the highest count so far.
HEADROOM = 3
TINY = 1e-200


@dataclass(frozen=True)
class ListingRate:
    """The posterior `chance` of each model and level, as [model, level]. A level is next year's expected listings."""

    feedback: Floats
    drift: Floats
    shape: Floats
    levels: Floats
    chance: Floats

    def by_feedback(self) -> tuple[Floats, Floats, Floats]:
        """Return each feedback that has any chance, that chance, and its mean level."""
        feedbacks = np.unique(self.feedback[self.chance.any(axis=1)])
        chance = np.array([self.chance[self.feedback == feedback].sum(axis=0) for feedback in feedbacks])
        return feedbacks, chance.sum(axis=1), (chance * self.levels).sum(axis=1) / chance.sum(axis=1)

    def draw(self, count: int, random: np.random.Generator) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the feedback, drift, shape and level of each of `count` futures."""
        model, level = np.divmod(random.choice(self.chance.size, count, p=self.chance.ravel()), len(self.levels))
        return self.feedback[model], self.drift[model], self.shape[model], self.levels[level]


@dataclass(frozen=True)
class RiskSet:
    """The waters not yet listed. For each case, their total susceptibility and their mean exposure."""

    left: Floats
    exposure: Floats

    @classmethod
    def of(cls, susceptible: Floats, exposure: Floats) -> "RiskSet":
        """Both are [case, water], and `susceptible` is 0 where listed."""
        left = susceptible.sum(axis=-1) + TINY
        return cls(left, (np.einsum("cw,cw->c", susceptible, exposure) + TINY) / left)

    def over(self, other: "RiskSet", feedback: Floats) -> Floats:
        """Return the listings to expect, as a multiple of those in the `other` risk set."""
        return np.asarray(self.left / other.left * (self.exposure / other.exposure) ** feedback)


def mean_rate(history: History) -> ListingRate:
    """Carry the past's mean rate on, with no feedback, for a history that is too short to choose a model."""
    # The rate of a Poisson count under Jeffreys' prior, which is above 0 even with no listing.
    listings, years = history.listings + 0.5, max(len(history.is_new), 1)
    levels = np.geomspace(1e-3, 12 + HEADROOM * listings, LEVELS) / years
    chance = levels**listings * np.exp(-levels * years)
    return ListingRate(np.zeros(1), np.array([DRIFTS[1]]), np.array([SHAPES[1]]), levels, chance[None] / chance.sum())


def fit_rate(history: History, hazard: Hazard) -> ListingRate:
    """Filter the level through the years under every model."""
    feedback, drift, shape = np.array(list(product(FEEDBACKS, DRIFTS, SHAPES))).T
    counts = history.is_new.sum(axis=1)
    past, now = _risk_sets(history, hazard)
    levels = np.geomspace(LEAST_LEVEL, HEADROOM * counts.max(), LEVELS)
    transitions = _transitions(levels, drift)
    chance = np.ones((len(feedback), LEVELS))
    for count, relative in zip(counts, past.over(now, feedback[:, None]).clip(1e-9, 1e9).T, strict=True):
        fit = log_pmf(count, relative[:, None] * levels, shape[:, None])
        chance = np.einsum("fl,flm->fm", chance * np.exp(fit - fit.max()), transitions)
        chance *= (chance.sum(axis=1, keepdims=True) + TINY) ** (FORGETTING - 1)
        chance /= chance.sum()
    return ListingRate(feedback, drift, shape, levels, chance)


def _risk_sets(history: History, hazard: Hazard) -> tuple[RiskSet, RiskSet]:
    """Return those at the start of each past year, and that of the year after the origin."""
    weights, listed = hazard.weights[None], np.vstack([history.was_listed, history.is_listed_at_origin])
    susceptible = hazard.terms.susceptibility(weights) * hazard.mean_frailty(hazard.cumulative) * ~listed
    exposure = hazard.terms.exposure(weights, history.landscape.pressure(listed))
    return RiskSet.of(susceptible[:-1], exposure[:-1]), RiskSet.of(susceptible[-1:], exposure[-1:])


def _transitions(levels: Floats, drift: Floats) -> Floats:
    """Return the level's transition matrices, as [model, from, to]. A step keeps the mean."""
    sd = drift[:, None, None]
    density = np.exp(-(((np.log(levels / levels[:, None]) + sd**2 / 2) / sd) ** 2) / 2)
    return np.asarray(density / density.sum(axis=2, keepdims=True))
