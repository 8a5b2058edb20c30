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
# Each fold is a whole fit, so a large survey runs only as many as it takes to hold out this many sites.
ENOUGH_SITES = 100
# For each fold: the choices that were hidden, and the shares predicted for them.
HeldOut = list[tuple[Choices, Floats]]


@dataclass(frozen=True)
class Check:
    """One measure of how well what was `held_out` is predicted."""

    held_out: str
    measure: str
    sites_held_out: int
    by_estimate: float
    by_size_alone: float


def predict_held_out(choices: Choices, fit_to: Callable[[Choices], tuple[SurveyFit, Floats]], sites: int) -> HeldOut:
    """Predict each surveyed site's answers from a fit, with its features, to other sites'. One site gives no fold."""
    surveyed, folds = np.unique(choices.asked_at), []
    for is_hidden in _folds(surveyed, sites) if len(surveyed) > 1 else ():
        (fit, features), hidden = fit_to(choices.asked_among(~is_hidden)), choices.asked_among(is_hidden)
        folds.append((hidden, fit.shares(hidden, features)))
        if len(folds) * len(surveyed) / FOLDS >= ENOUGH_SITES:
            break
    return folds


def check_answers(choices: Choices, held_out: HeldOut, log_size: Floats) -> list[Check]:
    """Score the predictions for the sites `held_out`. Questions count alike."""
    scores, sites = [], sum(len(np.unique(hidden.asked_at)) for hidden, _ in held_out)
    if not sites:
        return []
    for hidden, by_estimate in held_out:
        seen = choices.asked_among(~np.isin(np.arange(len(log_size)), hidden.asked_at))
        by_size = hidden.shares(_power_of_size(seen, log_size) * log_size[hidden.end % len(log_size)])
        scores.append([_answer_scores(hidden, shares) for shares in (by_estimate, by_size)])
    matched, log_chance = np.concatenate(scores, axis=2).mean(axis=2).T
    return [
        Check("answers", "share_matched", sites, *matched),
        Check("answers", "typical_chance", sites, *np.exp(log_chance)),
    ]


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
    heard = choices.answers / choices.heard[choices.question]
    return [choices.totals(np.minimum(heard, predicted)), choices.totals(heard * np.log(predicted))]


def _power_of_size(choices: Choices, log_size: Floats) -> float:
    """Find the power of size that best explains which sites are named, wherever they are."""
    heard = choices.answers / choices.heard[choices.question]
    named = sum_by(choices.end % len(log_size), heard, len(log_size)) / heard.sum()
    return float(minimize_scalar(lambda power: logsumexp(power * log_size) - power * named @ log_size, bounds=(0, 3)).x)
