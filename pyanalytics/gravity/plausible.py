"""Other networks that fit what is known, by a parametric bootstrap, and the stations that each would choose.

Each network's plan is the greedy solution of its maximal covering problem, which inspects at least 1 - 1/e of the
optimum: Nemhauser, Wolsey and Fisher (1978), An analysis of approximations for maximizing submodular set functions I,
Mathematical Programming 14, 265-294.
"""

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices

# Below this, a gamma variate is nearly always 0, and a few dozen draws say nothing of its mean.
LEAST_SHAPE = 0.05
# What subtraction leaves of a site's boats once all are inspected elsewhere is a smaller share than this.
ROUNDING = 1e-12


def plausible_boats(
    origin: Indices,
    destination: Indices,
    boats: Floats,
    log_sd: Floats,
    concentration: Floats,
    rng: np.random.Generator,
) -> Floats:
    """Draw boats for each pair, with the estimate as their mean.

    Each site's trips are scaled by one log-normal factor, whose logarithm has the standard deviation `log_sd`. Each
    pair is then a gamma variate, as in a Dirichlet draw of the site's shares. `concentration` is that Dirichlet's
    concentration for each of the site's boats. An end of -1 stands for many sites, whose own errors cancel.
    """
    factor = np.append(np.exp(log_sd * rng.standard_normal(len(log_sd)) - log_sd**2 / 2), 1.0)
    concentration = np.append(concentration, 0.0)
    shape = np.maximum(boats * np.maximum(concentration[origin], concentration[destination]), LEAST_SHAPE)
    return np.asarray(boats * factor[origin] * factor[destination] * rng.gamma(shape) / shape)


def greedy_steps(sites: int, origin: Indices, destination: Indices, networks: Floats, stations: int) -> Floats:
    """In all `networks` at once, a row of boats each, keep adding the site that adds most. An end may be -1.

    Return the number of stations at which each site joins each network's plan, which is infinite if it never does.

    >>> greedy_steps(3, np.array([0, 0, -1]), np.array([1, 2, 2]), np.array([[5.0, 1, 2], [1, 5, 2]]), stations=3)
    array([[ 1., inf,  2.],
           [ 2., inf,  1.]])
    """
    ends = np.array([destination, origin])
    trips_at = sparse.csr_array(
        (np.ones((ends >= 0).sum()), (ends[ends >= 0], (ends >= 0).nonzero()[1])), shape=(sites, len(origin))
    )
    # The last column takes what is subtracted from the end -1.
    gains = np.pad(np.asarray(networks @ trips_at.T), ((0, 0), (0, 1)))
    rounding, steps, network = ROUNDING * gains, np.full((len(networks), sites), np.inf), np.arange(len(networks))
    for step in range(1, stations + 1):
        site = gains[:, :-1].argmax(axis=1)
        adds = gains[network, site] > rounding[network, site]
        steps[network[adds], site[adds]] = step
        row, met = trips_at[site].tocoo().coords
        np.subtract.at(gains, (row, origin[met] + destination[met] - site[row]), networks[row, met])
        gains[network, site] = -np.inf
    return steps
