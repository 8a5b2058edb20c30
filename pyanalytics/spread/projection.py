"""Each water's risk, by a mean-field approximation: one with a risk of 0.2 is a fifth of a source in the next year.

Nothing is drawn at random, so no simulation's noise can decide an order.
"""

import numpy as np
from scipy.optimize import brentq

from pyanalytics.numerics.arrays import Floats
from pyanalytics.spread.hazard import Hazard, marginal_hazard, relative_hazard
from pyanalytics.spread.history import History
from pyanalytics.spread.listing_rate import DAMPING, ListingRate, RiskSet

# Of the waters left, no more than this share is expected in one year.
MOST_IN_A_YEAR = 0.9


def project(history: History, hazard: Hazard, rate: ListingRate, years: int) -> Floats:
    """Return the chance that each water is listed by the end of each year, as [year, water]."""
    feedback, chance, level = rate.by_feedback()
    weights = hazard.weights[None]
    susceptibility = hazard.terms.susceptibility(weights)
    listed = np.tile(history.is_listed_at_origin * 1.0, (len(feedback), 1))
    cumulative = np.tile(hazard.cumulative[-1], (len(feedback), 1))
    risks, before = [], None
    for year in range(years):
        exposure = hazard.terms.exposure(weights, history.landscape.pressure(listed))
        relative, frailty = relative_hazard(weights, susceptibility, exposure), hazard.mean_frailty(cumulative)
        now = RiskSet.of(susceptibility * frailty * (1 - listed), exposure)
        level, before = level * now.over(before or now, feedback * DAMPING**year), now
        for case, listings in enumerate(level):
            baseline, chances = _allocate(
                listings, 1 - listed[case], (relative * frailty)[case], hazard.frailty_variance
            )
            listed[case] += chances
            cumulative[case] += baseline * relative[case]
        risks.append((chance[:, None] * listed).sum(axis=0).clip(max=1))
    return np.array(risks)


def _allocate(listings: float, unlisted: Floats, hazard: Floats, variance: float) -> tuple[float, Floats]:
    """Return the baseline at which this year's chances of a listing add up to `listings`, and those chances."""

    def chances(log_baseline: float) -> Floats:
        return np.asarray(unlisted * -np.expm1(-marginal_hazard(np.exp(log_baseline) * hazard, variance)))

    wanted = min(listings, MOST_IN_A_YEAR * chances(200).sum())
    if wanted <= chances(-200).sum():
        return 0.0, np.zeros(len(hazard))
    found = brentq(lambda log_baseline: chances(log_baseline).sum() - wanted, -200, 200)
    return np.exp(found), chances(found)
