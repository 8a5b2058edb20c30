"""The negative binomial: a Poisson count with a gamma-distributed mean. A smaller shape is more overdispersed."""

import numpy as np
from scipy.special import gammaln

from pyanalytics.numerics.arrays import Floats


def log_pmf(count: Floats, mean: Floats, shape: Floats) -> Floats:
    """Return the log probability of `count`. scipy.stats has this too, and takes half a second to import.

    >>> np.exp(log_pmf(np.array([0.0, 1.0]), np.ones(2), np.ones(2)))
    array([0.5 , 0.25])
    """
    ways = gammaln(count + shape) - gammaln(shape) - gammaln(count + 1)
    return np.asarray(ways + count * np.log(mean / (mean + shape)) - shape * np.log1p(mean / shape))
