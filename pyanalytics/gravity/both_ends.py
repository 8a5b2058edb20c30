"""How busy the surveyed sites are beside each other, from the pairs that were surveyed at both ends.

If a pair is half of one site's departures and a tenth of the other's arrivals, the second site is five times as busy.
That holds whatever the effort at either, and whether or not the pair follows the gravity model. Which end reports each
of a pair's answers is a Bradley-Terry contest between the shares of their boats that the two surveys met.
"""

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.survey_fit import spread_of
from pyanalytics.numerics.arrays import Floats, Indices, sum_by

# Two surveys differ in their days and hours too, so a pair is worth no more than this many answers.
MOST_ANSWERS = 200.0
ROUNDS = 6


def traffic_factors(answers: Answers, departing: Floats, arriving: Floats, doubt: Floats) -> tuple[Floats, Floats]:
    """Return a factor on each site's modelled boats, and its `doubt` after that. Most sites keep 1 and their doubt.

    The logs of the factors are shrunk to 0, by as much as the answers themselves suggest.
    """
    sites = len(doubt)
    met_leaving = sum_by(answers.origin, answers.departures, sites) / departing
    met_arriving = sum_by(answers.destination, answers.arrivals, sites) / arriving
    pairs = answers.only((met_leaving[answers.origin] > 0) & (met_arriving[answers.destination] > 0))
    if not len(pairs):
        return np.ones(sites), doubt
    linked, ends = np.unique([pairs.origin, pairs.destination], return_inverse=True)
    heard = pairs.arrivals + pairs.departures
    log_odds = np.log(met_leaving[pairs.origin] / met_arriving[pairs.destination])
    contests = ends.reshape(2, -1), log_odds, pairs.departures / heard, heard / (1 + heard / MOST_ANSWERS)

    # The model's doubt is of a site's mass. Its traffic may be further off, by pairs that follow no model.
    widening = 1.0
    for _ in range(ROUNDS):
        logs, information = _most_probable(*contests, widening * doubt[linked])
        spreads = widening * doubt[linked]
        widening = spread_of(logs / doubt[linked], information * doubt[linked] ** 2, widening, 1.0)
    factors, after = np.ones(sites), doubt.copy()
    factors[linked], after[linked] = np.exp(logs), (information + spreads**-2) ** -0.5
    return factors, after


def _most_probable(
    ends: Indices, log_odds: Floats, at_origin: Floats, worth: Floats, spreads: Floats
) -> tuple[Floats, Floats]:
    """Return the log of each site's factor, and how sharply the contests fix it.

    `at_origin` is the share of a pair's answers that were given there, and `log_odds` what the model makes of it.
    """
    origin, destination = ends

    def by_site(values: Floats, sign: int) -> Floats:
        return sum_by(destination, values, len(spreads)) + sign * sum_by(origin, values, len(spreads))

    unit = (by_site(worth / 4, 1) + spreads**-2) ** -0.5

    def objective(steps: Floats) -> tuple[float, Floats]:
        logs = steps * unit
        odds = log_odds - logs[origin] + logs[destination]
        surprise = worth @ (np.logaddexp(0, odds) - at_origin * odds) + (logs**2 / spreads**2).sum() / 2
        return surprise, (by_site(worth * (expit(odds) - at_origin), -1) + logs / spreads**2) * unit

    # The objective is strictly convex, so there is one minimum and the solver ends at it.
    logs = minimize(objective, np.zeros(len(spreads)), jac=True, method="L-BFGS-B", tol=1e-12).x * unit
    chance = expit(log_odds - logs[origin] + logs[destination])
    return logs, by_site(worth * chance * (1 - chance), 1)
