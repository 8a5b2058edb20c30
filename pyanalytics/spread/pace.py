"""How many waters are listed in a year.

    expected listings = level × the susceptibility of the waters left × (their mean exposure) ^ feedback

The level drifts from year to year, and each year's count swings about it. A form is one choice of feedback, drift and
swing. Each form forecasts every past year from those before it, and counts by how well it did.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.spread.counts import log_chance
from pyanalytics.spread.hazard import Hazard
from pyanalytics.spread.history import History

# At 0 a listing adds nothing to later counts. At 1 the count grows in step with exposure, and can run away.
FEEDBACKS = (0.0, 0.5, 1.0)
DRIFTS = (0.05, 0.15, 0.3)
SHAPES = (1.0, 3.0, 10.0, 30.0)
# An invasion's early growth says little of its later years. So the evidence for a form halves in four years, and
# each year ahead keeps this share of the feedback of the year before.
FORM_FADE, DAMPING = 0.5 ** (1 / 4), 0.85
LEVELS = 150
LEAST_LEVEL = 0.01
# The level is sought up to this many times the highest count so far.
HEADROOM = 3
TINY = 1e-200


@dataclass(frozen=True)
class Pace:
    """The chance of each form, a row, with each of `levels`: listings to expect in the year after the origin."""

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
        form, level = np.divmod(random.choice(self.chance.size, count, p=self.chance.ravel()), len(self.levels))
        return self.feedback[form], self.drift[form], self.shape[form], self.levels[level]


@dataclass(frozen=True)
class Standing:
    """For each case, the susceptibility of the waters left, and their mean exposure."""

    left: Floats
    exposure: Floats

    @classmethod
    def of(cls, susceptible: Floats, exposure: Floats) -> "Standing":
        """Both are [case, water], and `susceptible` is 0 where listed."""
        left = susceptible.sum(axis=-1) + TINY
        return cls(left, (np.einsum("cw,cw->c", susceptible, exposure) + TINY) / left)

    def over(self, other: "Standing", feedback: Floats) -> Floats:
        """Return the listings to expect, as a multiple of those at the `other` standing."""
        return np.asarray(self.left / other.left * (self.exposure / other.exposure) ** feedback)


def steady_pace(history: History) -> Pace:
    """Carry the past's mean rate on, with no feedback, for a history that is too short to choose a form."""
    # The rate of a Poisson count under Jeffreys' prior, which is above 0 even with no listing.
    listings, years = history.listings + 0.5, max(len(history.is_new), 1)
    levels = np.geomspace(1e-3, 12 + HEADROOM * listings, LEVELS) / years
    chance = levels**listings * np.exp(-levels * years)
    return Pace(np.zeros(1), np.array([DRIFTS[1]]), np.array([SHAPES[1]]), levels, chance[None] / chance.sum())


def fit_pace(history: History, hazard: Hazard) -> Pace:
    """Follow the level through the years under every form, by Bayes' rule on a grid."""
    feedback, drift, shape = np.array(list(product(FEEDBACKS, DRIFTS, SHAPES))).T
    counts = history.is_new.sum(axis=1)
    past, now = (
        _standing(history, hazard, listed) for listed in (history.was_listed, history.is_listed_at_origin[None])
    )
    levels = np.geomspace(LEAST_LEVEL, HEADROOM * counts.max(), LEVELS)
    steps = _steps(levels, drift)
    chance = np.ones((len(feedback), LEVELS))
    for count, relative in zip(counts, past.over(now, feedback[:, None]).clip(1e-9, 1e9).T, strict=True):
        fit = log_chance(count, relative[:, None] * levels, shape[:, None])
        chance = np.einsum("fl,flm->fm", chance * np.exp(fit - fit.max()), steps)
        chance *= (chance.sum(axis=1, keepdims=True) + TINY) ** (FORM_FADE - 1)
        chance /= chance.sum()
    return Pace(feedback, drift, shape, levels, chance)


def _standing(history: History, hazard: Hazard, listed: Mask) -> Standing:
    weights = hazard.weights[None]
    exposure = hazard.terms.exposure(weights, history.landscape.pressure(listed))
    return Standing.of(hazard.terms.susceptibility(weights) * ~listed, exposure)


def _steps(levels: Floats, drift: Floats) -> Floats:
    """Return the chance of a year's step as [form, from, to]. A step keeps the mean."""
    sd = drift[:, None, None]
    density = np.exp(-(((np.log(levels / levels[:, None]) + sd**2 / 2) / sd) ** 2) / 2)
    return np.asarray(density / density.sum(axis=2, keepdims=True))
