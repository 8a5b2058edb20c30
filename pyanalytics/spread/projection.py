"""Each water's risk, by a mean-field approximation: one with a risk of 0.2 is a fifth of a source in the next year.

Nothing is drawn at random, so no simulation's noise can decide an order.
"""

import numpy as np
from scipy.optimize import brentq

from pyanalytics.numerics.arrays import Floats
from pyanalytics.spread.hazard import Hazard, relative_hazard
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
    risks, before = [], None
    for year in range(years):
        exposure = hazard.terms.exposure(weights, history.landscape.pressure(listed))
        now = RiskSet.of(susceptibility * (1 - listed), exposure)
        level, before = level * now.over(before or now, feedback * DAMPING**year), now
        cases = zip(1 - listed, relative_hazard(weights, susceptibility, exposure), level, strict=True)
        listed = listed + np.array([_allocate(*case) for case in cases])
        risks.append((chance[:, None] * listed).sum(axis=0).clip(max=1))
    return np.array(risks)


def _allocate(unlisted: Floats, hazard: Floats, listings: float) -> Floats:
    """Return each water's chance of a listing this year, with `hazard` scaled so that they add up to `listings`."""

    def chances(log_scale: float) -> Floats:
        return np.asarray(unlisted * -np.expm1(-np.exp(log_scale) * hazard))

    wanted = min(listings, MOST_IN_A_YEAR * chances(200).sum())
    if wanted <= chances(-200).sum():
        return np.zeros(len(hazard))
    return chances(brentq(lambda log_scale: chances(log_scale).sum() - wanted, -200, 200))
