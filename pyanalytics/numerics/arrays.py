"""Names for the NumPy arrays that the pure functions take and return."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
# Unsigned, so that compiled code does not test each index for being negative.
Nodes: TypeAlias = NDArray[np.uint32]
Mask: TypeAlias = NDArray[np.bool_]
# A SQL list of structs, as a Python model receives it: one array for each field.
Records: TypeAlias = dict[str, NDArray[Any]]


def sum_by(index: Indices, values: Floats, length: int) -> Floats:
    """Add up `values` by `index`.

    >>> sum_by(np.array([0, 2, 0]), np.array([1.0, 2.0, 4.0]), 3)
    array([5., 0., 2.])
    """
    # bincount gives integers when there are no values.
    return np.bincount(index, values, length).astype(np.float64, copy=False)
