"""When two scores count as the same. The model `initial_orders` applies the same rule in SQL."""

from pyanalytics.numerics.arrays import Floats, Mask

DECIMALS = 9
# A score of at least this share of the highest rounds to the same.
SHARE_OF_TOP = 1 - 0.5 * 10.0**-DECIMALS


def comparable(scores: Floats) -> Floats:
    """Divide scores by the highest and round them, so that floating-point noise never orders two sites."""
    scaled: Floats = scores / (scores.max() or 1.0)
    return scaled.round(DECIMALS)


def highest(scores: Floats) -> Mask:
    """Mark the scores whose `comparable` value is the top one.

    >>> import numpy as np
    >>> highest(np.array([3.0, 2.9, 3.0 - 1e-12])).tolist()
    [True, False, True]
    """
    tied: Mask = scores >= scores.max() * SHARE_OF_TOP
    return tied
