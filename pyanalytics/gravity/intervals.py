"""A 90% interval for the share of the real infective boats that a plan inspects, by the delta method.

A plan meets a share m of each trip's boats b, so it inspects S = Σ b m / Σ b. A trip's influence on S is
r = b (m - S) / Σ b, and a site's influence, g, is the sum over the trips that start or end there. Three errors reach S:

    each site's traffic, log-normal       variance Σ (g × log_traffic_sd)²
    each trip, quasi-Poisson              variance Σ r² × dispersion / b
    the model's calibration slope         bias between Σ g × if_flatter and Σ g × if_steeper

The last allows for a model of the wrong form, and for the optimizer's curse: a plan takes the sites that the estimate
ranks first, so it gains from whatever the estimate exaggerates. Smith and Winkler (2006), "The optimizer's curse:
skepticism and postdecision surprise in decision analysis", Management Science 52, 311-322.

The interval spans both biases and none, with 1.645 standard deviations on each side. It is laid out on the arcsine
square root scale between the least and the greatest m, which no network can take S beyond. For a gain, m is the
difference between two plans, so the errors that they share cancel. The page's script repeats this arithmetic.
"""

import math

import numpy as np

from pyanalytics.numerics.arrays import Floats, Records, sum_by

NORMAL_95 = 1.645
ROUNDING = 1e-12


def share_interval(
    trips: Records, errors: Records, met: Floats, met_before: Floats | None = None
) -> tuple[float, float]:
    """Return the interval of the share that a plan inspects, or of its gain over the plan `met_before`.

    `trips` has `origin`, `destination` and `boats`, which must add up to more than 0. An end outside the area is -1.
    `errors` has the columns of the model `site_errors`, and `met` the share of each site's boats that the plan meets.
    """
    sites, is_trip = len(met), trips["boats"] > 0
    # The outside becomes a last site, with no station and no error of its own.
    origin, destination = (trips[end][is_trip] % (sites + 1) for end in ("origin", "destination"))
    boats, total = trips["boats"][is_trip], trips["boats"].sum()

    def missed(shares: Floats) -> Floats:
        passing = np.append(1 - shares, 1.0)
        return np.asarray(passing[origin] * passing[destination])

    inspected = (1.0 if met_before is None else missed(met_before)) - missed(met)
    share, least, span = float(boats @ inspected / total), float(inspected.min()), float(np.ptp(inspected))
    if min(share - least, least + span - share) < ROUNDING:
        return share, share

    per_boat = (inspected - share) / total
    influence = sum(sum_by(end, boats * per_boat, sites + 1) for end in (origin, destination))
    by_site, dispersion = np.asarray(influence)[:-1], np.append(errors["dispersion"], np.inf)
    # A trip is known as well as the better known of its ends knows it.
    variance = (boats * per_boat**2) @ np.minimum(dispersion[origin], dispersion[destination])
    margin = NORMAL_95 * math.sqrt(variance + ((by_site * errors["log_traffic_sd"]) ** 2).sum())
    biases = 0.0, by_site @ errors["if_flatter"], by_site @ errors["if_steeper"]

    def moved(by: float) -> float:
        angle = math.asin(math.sqrt((share - least) / span))
        angle += by / (span * math.sin(2 * angle))
        return least + span * math.sin(min(max(angle, 0.0), math.pi / 2)) ** 2

    return moved(min(biases) - margin), moved(max(biases) + margin)
