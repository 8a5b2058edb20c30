"""The surveyed sites' relative traffic, by a Bradley-Terry model of the pairs that were surveyed at both ends.

If a pair is half of one site's departures and a tenth of the other's arrivals, the second site is five times as busy.
That holds whatever the effort at either, and whether or not the pair follows the gravity model. An answer for the pair
(i, j) is given at its origin with probability s[i] / (s[i] + s[j]), where s is a survey's sampling fraction: its
answers over its site's boats. We fit a factor on each site's boats, with a normal prior on its log.

Bradley and Terry (1952), "Rank analysis of incomplete block designs", Biometrika 39, 324-345.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.survey_fit import updated_sd
from pyanalytics.numerics.arrays import Floats, Indices, sum_by

# Two surveys differ in their days and hours too, so a pair counts as no more than this many answers.
MOST_ANSWERS = 200.0
ROUNDS = 6


def traffic_factors(answers: Answers, departing: Floats, arriving: Floats, sd: Floats) -> tuple[Floats, Floats]:
    """Return a factor on each site's modelled boats, and the posterior sd of its log. Other sites keep 1 and `sd`.

    The prior's sd is `sd` times an inflation that is estimated by empirical Bayes.
    """
    sites = len(sd)
    met_leaving = sum_by(answers.origin, answers.departures, sites) / departing
    met_arriving = sum_by(answers.destination, answers.arrivals, sites) / arriving
    pairs = answers.only((met_leaving[answers.origin] > 0) & (met_arriving[answers.destination] > 0))
    if not len(pairs):
        return np.ones(sites), sd
    linked, ends = np.unique([pairs.origin, pairs.destination], return_inverse=True)
    heard = pairs.arrivals + pairs.departures
    log_odds = np.log(met_leaving[pairs.origin] / met_arriving[pairs.destination])
    comparisons = ends.reshape(2, -1), log_odds, pairs.departures / heard, heard / (1 + heard / MOST_ANSWERS)

    # `sd` is that of a site's mass. Its traffic may be further off, through pairs that follow no model.
    inflation = 1.0
    for _ in range(ROUNDS):
        prior_sds = inflation * sd[linked]
        logs, information = _posterior_mode(*comparisons, prior_sds)
        inflation = updated_sd(logs / sd[linked], information * sd[linked] ** 2, inflation, 1.0)
    factors, after = np.ones(sites), sd.copy()
    factors[linked], after[linked] = np.exp(logs), (information + prior_sds**-2) ** -0.5
    return factors, after


def _posterior_mode(
    ends: Indices, log_odds: Floats, at_origin: Floats, effective: Floats, prior_sds: Floats
) -> tuple[Floats, Floats]:
    """Return the log of each site's factor, and its Fisher information.

    `at_origin` is the share of a pair's answers that were given there, and `log_odds` what the model makes of it.
    """
    origin, destination = ends

    def by_site(values: Floats, sign: int) -> Floats:
        return sum_by(destination, values, len(prior_sds)) + sign * sum_by(origin, values, len(prior_sds))

    unit = (by_site(effective / 4, 1) + prior_sds**-2) ** -0.5

    def objective(steps: Floats) -> tuple[float, Floats]:
        logs = steps * unit
        odds = log_odds - logs[origin] + logs[destination]
        loss = effective @ (np.logaddexp(0, odds) - at_origin * odds) + (logs**2 / prior_sds**2).sum() / 2
        return loss, (by_site(effective * (expit(odds) - at_origin), -1) + logs / prior_sds**2) * unit

    # The objective is strictly convex, so there is one minimum and the solver ends at it.
    logs = minimize(objective, np.zeros(len(prior_sds)), jac=True, method="L-BFGS-B", tol=1e-12).x * unit
    chance = expit(log_odds - logs[origin] + logs[destination])
    return logs, by_site(effective * chance * (1 - chance), 1)
