"""Iterative proportional fitting (IPF, or Furness balancing) of a network to each site's traffic.

Find factors f such that the trips f[i] × boats[i, j] × f[j] give each site its traffic, the mean of its row and column
sums. One factor serves a site's row and its column, so this is the symmetric form of Deming and Stephan (1940), "On a
least squares adjustment of a sampled frequency table when the expected marginal totals are known", Annals of
Mathematical Statistics 11, 427-444.
"""

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, sum_by

MOST_STEPS = 500
TOLERANCE = 1e-8


def traffic_of(origin: Indices, destination: Indices, boats: Floats, sites: int) -> Floats:
    """Return the mean of each site's departures and arrivals."""
    return (sum_by(origin, boats, sites) + sum_by(destination, boats, sites)) / 2


def balance(origin: Indices, destination: Indices, boats: Floats, traffic: Floats) -> Floats:
    """Multiply each pair by a factor for each of its ends, so that the sites have `traffic`. At NaN, the factor is 1.

    That can be impossible, as when one site has more than all others together. It then gets less, and none gets more.

    >>> balance(np.array([0, 1]), np.array([1, 0]), np.array([1.0, 3.0]), np.array([10.0, 10.0]))
    array([ 5., 15.])
    """
    halves = sparse.csr_array((boats / 2, (origin, destination)), shape=(len(traffic), len(traffic)))
    is_free, factor = np.isnan(traffic), (traffic != 0).astype(np.float64)
    for _ in range(MOST_STEPS):
        wanted = np.where(is_free, 1.0, ratio(traffic, factor * (halves @ factor + factor @ halves)))
        if np.abs(wanted - 1).max(where=wanted > 0, initial=0.0) < TOLERANCE:
            break
        # Both ends of a pair move at once, so each goes half the way. The limits matter only if there is no solution.
        factor = np.clip(factor * np.sqrt(wanted), 1e-100, 1e100) * (traffic != 0)
    scaled = boats * factor[origin] * factor[destination]
    room = ratio(traffic, traffic_of(origin, destination, scaled, len(traffic)))
    return np.asarray(scaled * np.nan_to_num(np.fmin(room[origin], room[destination]), nan=1.0))


def ratio(wanted: Floats, present: Floats) -> Floats:
    """Divide, with 0 where there is nothing to scale."""
    return np.asarray(np.divide(wanted, present, out=np.zeros(len(wanted)), where=present > 0))
