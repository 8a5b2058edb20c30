"""The Dirichlet-multinomial likelihood of a survey's answers under a gravity model.

Each surveyed site has up to two *questions*: where boats came from, and where they go. Effort differs between sites, so
the likelihood is conditional on each question's number of answers, n:

    answers ~ DirichletMultinomial(n, concentration × the model's shares)

The overdispersion keeps one heavy pair from inflating a site. Mosimann (1962), "On the compound multinomial
distribution, the multivariate β-distribution, and correlations among proportions", Biometrika 49, 65-82.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.special import digamma, gammaln

from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.pair_sampling import sample_pairs
from pyanalytics.gravity.places import Decay, Places
from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by

# With more possible answers than this, a sample stands for those that nobody gave.
MOST_CHOICES = 200_000
FEWEST_CHOICES_PER_QUESTION = 50
# Flatter than boaters are likely to be, so that the sample serves whatever decay the fit tries.
SAMPLING_POWER = 1.5


@dataclass(frozen=True)
class Choices:
    """The possible answers to each question, and how many gave each.

    They are in the order of their questions. `end` is the site named, plus the number of sites if it is named as a
    destination.
    """

    asked_at: Indices
    question: Indices
    end: Indices
    squared_distance: Floats
    stands_for: Floats
    answers: Floats

    @classmethod
    def of(cls, places: Places, answers: Answers, mass: Floats) -> Self:
        """List the choices behind `answers` between different sites. `mass` is a first guess, to sample by."""
        sites, came, went = len(places), answers.only(answers.arrivals > 0), answers.only(answers.departures > 0)
        asked, row = np.unique(np.concatenate([came.destination, went.origin + sites]), return_inverse=True)
        named = np.concatenate([came.origin, went.destination])
        draws = max(FEWEST_CHOICES_PER_QUESTION, MOST_CHOICES / len(asked))
        mass = mass * (1 + np.bincount(named, minlength=sites))

        def chances(_: slice, deterrences: NDArray[np.float32]) -> NDArray[np.floating]:
            weights = deterrences * mass
            return np.sign(deterrences) if draws >= sites else draws * weights / weights.sum(axis=1, keepdims=True)

        sample = sample_pairs(places, Decay(SAMPLING_POWER, places.spacing), asked % sites, chances)
        sample, at = sample.including(row, named, sites)
        return cls(
            asked % sites,
            sample.row,
            sample.column + sites * (asked[sample.row] >= sites),
            places.squared_distances(asked[sample.row] % sites, sample.column),
            1 / sample.chance,
            sum_by(at, np.concatenate([came.arrivals, went.departures]), len(sample.row)),
        )

    def asked_among(self, sites: Mask) -> "Choices":
        """Keep the questions that were asked at `sites`."""
        is_kept = sites[self.asked_at]
        kept, number = is_kept[self.question], np.cumsum(is_kept) - 1
        columns = self.squared_distance, self.stands_for, self.answers
        return Choices(self.asked_at[is_kept], number[self.question[kept]], self.end[kept], *(c[kept] for c in columns))

    @cached_property
    def given(self) -> tuple[Indices, Indices]:
        """The choices that were given just once, and the others that were given."""
        return np.flatnonzero(self.answers == 1), np.flatnonzero((self.answers != 1) & (self.answers > 0))

    @cached_property
    def heard(self) -> Floats:
        """The number of answers to each question."""
        return self.totals(self.answers)

    @cached_property
    def _starts(self) -> Indices:
        return np.searchsorted(self.question, np.arange(len(self.asked_at)))

    def totals(self, values: Floats) -> Floats:
        """Add up `values` for each question."""
        return np.add.reduceat(values, self._starts)

    def shares(self, log_weights: Floats) -> Floats:
        """Turn a weight for each choice into its share of its question."""
        weights = self.stands_for * np.exp(np.maximum(log_weights - log_weights.max(), -300))
        return np.asarray(weights / self.totals(weights)[self.question])


@dataclass(frozen=True)
class Likelihood:
    """The log likelihood, and its gradient in each choice's log weight and in the log of the concentration.

    `expected` is each choice's expected number of independent answers.
    """

    log: float
    by_choice: Floats
    by_concentration: float
    expected: Floats


def likelihood(choices: Choices, shares: Floats, concentration: float) -> Likelihood:
    (once, others), heard = choices.given, choices.heard
    answers, prior = choices.answers[others], concentration * shares[others]
    # In a large survey most choices are given once, and for those the gamma functions reduce to a logarithm.
    log = np.log(concentration * shares[once]).sum() + (gammaln(answers + prior) - gammaln(prior)).sum()
    log += (gammaln(concentration) - gammaln(heard + concentration)).sum()
    # The effective number of independent answers runs from 1, for an unexpected pair, up to their count.
    effective = choices.answers.copy()
    effective[others] = prior * (digamma(answers + prior) - digamma(prior))
    totals = choices.totals(effective)
    expected = shares * totals[choices.question]
    by_concentration = totals.sum() + concentration * (digamma(concentration) - digamma(heard + concentration)).sum()
    return Likelihood(float(log), effective - expected, float(by_concentration), expected)
