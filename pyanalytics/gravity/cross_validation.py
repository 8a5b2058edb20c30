"""Five-fold cross-validation of both fits, grouped by site, against a baseline that knows only size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import logsumexp

from pyanalytics.gravity.likelihood import Choices
from pyanalytics.gravity.survey_fit import SurveyFit
from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by

FOLDS = 5
# In the calibration slope, a question with this many answers has half the weight of one with very many.
HALF_WEIGHT_ANSWERS = 20


@dataclass(frozen=True)
class Check:
    """One measure of how well what was `held_out` is predicted."""

    held_out: str
    measure: str
    sites_held_out: int
    by_estimate: float
    by_size_alone: float


def check_answers(
    choices: Choices, fit_to: Callable[[Choices], tuple[SurveyFit, Floats]], log_size: Floats
) -> tuple[list[Check], float]:
    """Predict each surveyed site's answers from a fit, with its features, to other sites'. Questions count alike.

    Also return the calibration slope: the power to which the predicted shares should be raised. It is below 1 if the
    fit exaggerates the differences between sites, and above 1 if real trips are more concentrated than it says.
    """
    surveyed, scores, calibration = np.unique(choices.asked_at), [], np.zeros(2)
    if len(surveyed) < 2:
        return [], 1.0
    for is_hidden in _folds(surveyed, len(log_size)):
        seen, hidden = choices.asked_among(~is_hidden), choices.asked_among(is_hidden)
        fit, features = fit_to(seen)
        by_estimate = fit.shares(hidden, features)
        calibration += _slope_score(hidden, by_estimate)
        by_size = hidden.shares(_power_of_size(seen, log_size) * log_size[hidden.end % len(log_size)])
        scores.append([_answer_scores(hidden, shares) for shares in (by_estimate, by_size)])
    matched, log_chance = np.concatenate(scores, axis=2).mean(axis=2).T
    checks = [
        Check("answers", "share_matched", len(surveyed), *matched),
        Check("answers", "typical_chance", len(surveyed), *np.exp(log_chance)),
    ]
    # A unit of prior information keeps the slope at 1 where the predictions tell no sites apart.
    return checks, 1 + calibration[0] / (calibration[1] + 1)


def check_traffic(predict: Callable[[Floats], Floats], known: Floats, log_size: Floats) -> list[Check]:
    """Predict each site's known traffic from other sites'."""
    counted = np.flatnonzero(known > 0)
    if len(counted) < FOLDS:
        return []
    predicted = np.zeros((2, len(known)))
    for is_hidden in _folds(counted, len(known)):
        rest = np.where(is_hidden, np.nan, known)
        predicted[0, is_hidden] = np.log(predict(rest)[is_hidden])
        centred, logs = log_size - log_size[rest > 0].mean(), np.log(rest[rest > 0])
        slope = np.polyfit(centred[rest > 0], logs, 1)[0] if np.ptp(centred[rest > 0]) else 0.0
        predicted[1, is_hidden] = logs.mean() + slope * centred[is_hidden]
    residuals = np.abs(predicted[:, counted] - np.log(known[counted]))
    return [
        Check("traffic", "typical_factor", len(counted), *np.exp(np.median(residuals, axis=1))),
        Check("traffic", "share_within_double", len(counted), *(residuals <= np.log(2)).mean(axis=1)),
    ]


def _folds(members: Indices, sites: int) -> Iterator[Mask]:
    """Assign the `members` to the folds in turn, and yield a mask of the sites for each fold."""
    for fold in range(min(FOLDS, len(members))):
        yield np.isin(np.arange(sites), members[fold::FOLDS])


def _answer_scores(choices: Choices, predicted: Floats) -> list[Floats]:
    """For each question: the overlap of the heard and the predicted shares, and the mean log chance of an answer."""
    heard = choices.answers / choices.totals(choices.answers)[choices.question]
    return [choices.totals(np.minimum(heard, predicted)), choices.totals(heard * np.log(predicted))]


def _slope_score(choices: Choices, predicted: Floats) -> tuple[float, float]:
    """Return the score and the Fisher information of the calibration slope at 1, for one step of Newton's method."""
    logs, asked = np.log(predicted / choices.stands_for), choices.totals(choices.answers)[choices.question]
    logs -= choices.totals(predicted * logs)[choices.question]
    weight = 1 / (asked + HALF_WEIGHT_ANSWERS)
    return float((weight * choices.answers) @ logs), float((weight * asked * predicted) @ logs**2)


def _power_of_size(choices: Choices, log_size: Floats) -> float:
    """Find the power of size that best explains which sites are named, wherever they are."""
    heard = choices.answers / choices.totals(choices.answers)[choices.question]
    named = sum_by(choices.end % len(log_size), heard, len(log_size)) / heard.sum()
    return float(minimize_scalar(lambda power: logsumexp(power * log_size) - power * named @ log_size, bounds=(0, 3)).x)
