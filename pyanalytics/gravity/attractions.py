"""Put size and the other draws on boaters on the scale of the model: logarithms, around 0. A blank is the median."""

import numpy as np

from pyanalytics.numerics.arrays import Floats


def log_size(size: Floats) -> Floats:
    """A size of 0 counts as the smallest there is, so that the site still has boats.

    >>> np.exp(log_size(np.array([0, 1, 4, 16, 64, np.nan])))
    array([ 0.25,  0.25,  1.  ,  4.  , 16.  ,  1.  ])
    """
    if not (size > 0).any():
        return np.zeros(len(size))
    return _around_the_median(np.log(np.maximum(size, size[size > 0].min())))


def log_attraction(amount: Floats) -> Floats:
    """Take log(1 + amount / the usual amount where there is any), which allows 0 and is free of the unit.

    >>> np.exp(log_attraction(np.array([0, 0, 0, 0, 1, 1, 3, np.nan])))
    array([1., 1., 1., 1., 2., 2., 4., 1.])
    """
    if not (amount > 0).any():
        return np.zeros(len(amount))
    return _around_the_median(np.log1p(amount / np.median(amount[amount > 0])))


def _around_the_median(logs: Floats) -> Floats:
    centred: Floats = np.nan_to_num(logs - np.nanmedian(logs))
    return centred
