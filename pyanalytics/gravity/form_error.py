"""How wrong the model's form may be: a range for its calibration slope, and a least error for each site.

The calibration slope is the power to which the estimated shares should be raised to match real ones. It is below 1 if
the estimate exaggerates the differences between sites, and above 1 if real trips are more concentrated than it says.
Sites held out of a survey measure it. The defaults are round numbers that the trials in docs/estimate.md support.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from pyanalytics.gravity.cross_validation import HeldOut
from pyanalytics.gravity.evidence import Evidence


class FormError(NamedTuple):
    """`least_sd` bounds the sd of the log of a site's infective boats from below, even if its traffic is known."""

    least_slope: float
    greatest_slope: float
    least_sd: float


BEFORE_HOLDING_OUT = FormError(0.6, 2.0, 0.4)
FROM_COUNTS = FormError(0.8, 1.4, 0.4)
FROM_ATTRACTIONS = FormError(0.9, 2.0, 0.4)
FROM_POSITIONS_ALONE = FormError(0.0, 2.0, 1.6)
# However large the survey, a site's traffic does not fix how many of its boats arrive, nor how many are infective.
LEAST_SD = 0.15
# Where trips are far more concentrated than estimated, plans gain more than a slope accounts for. So the range reaches
# further, by this many times the square of the measured slope's excess over 1, up to a limit.
SLOPE_MARGIN, WIDEST_MARGIN = 12.0, 0.5
# Fewer counted sites than this hardly correct the default powers.
FEWEST_COUNTS = 5
# A question with this many answers has half the weight of one with very many.
HALF_WEIGHT_ANSWERS = 10


def default_error(evidence: Evidence) -> FormError:
    """Return the default for an estimate with no survey."""
    if (evidence.known_traffic > 0).sum() >= FEWEST_COUNTS:
        return FROM_COUNTS
    return FROM_ATTRACTIONS if any(logs.any() for logs in evidence.attractions.values()) else FROM_POSITIONS_ALONE


def measured_error(held_out: HeldOut) -> FormError:
    """Find the slope under which the answers at the sites held out are most probable.

    `BEFORE_HOLDING_OUT` counts as one more site, so the range narrows as more are surveyed.
    """

    def loss(slope: float) -> float:
        # A standard normal prior keeps the slope at 1 where the predictions tell no sites apart.
        total = (slope - 1) ** 2 / 2
        for choices, predicted in held_out:
            weights = choices.answers / (choices.heard[choices.question] + HALF_WEIGHT_ANSWERS)
            total -= float(weights @ np.log(choices.shares(slope * np.log(predicted / choices.stands_for))))
        return total

    slope = minimize_scalar(loss, bounds=(0, 3)).x
    sites = sum(len(np.unique(choices.asked_at)) for choices, _ in held_out)
    least, greatest, sd = (sites * np.array([slope, slope, LEAST_SD]) + BEFORE_HOLDING_OUT) / (sites + 1)
    return FormError(least, greatest + min(SLOPE_MARGIN * max(slope - 1, 0) ** 2, WIDEST_MARGIN), sd)
