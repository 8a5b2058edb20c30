"""Dispersal kernels: how near waters are, at two scales. Positions are rows of kilometres, and NaN where unknown."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by

ADJACENT_KM, NEARBY_KM = 6.0, 45.0
CELL_KM = NEARBY_KM / 6


@dataclass(frozen=True)
class Nearness:
    """The matrices have a row for each source.

    The pairs within `NEARBY_KM` grow with the square of the waters' density. So at that scale a source counts from
    the centre of the waters in its cell of a grid: the nearness is `cells @ from_cells`, less `from_own_cell`.
    """

    adjacent: sparse.csr_array
    cells: sparse.csr_array
    from_cells: sparse.csr_array
    from_own_cell: Floats

    @classmethod
    def of(cls, km: Floats) -> "Nearness":
        adjacent = _within(ADJACENT_KM, km, km)
        grid, cell = np.unique(np.nan_to_num(km // CELL_KM, nan=np.inf), axis=0, return_inverse=True)
        cell = cell.ravel()
        middle = centres(cell, km, len(grid))
        return cls(
            adjacent=sparse.csr_array(adjacent - sparse.diags_array(adjacent.diagonal(), format="csr")),
            cells=sparse.eye_array(len(grid), format="csr")[cell],
            from_cells=_within(NEARBY_KM, middle, km),
            from_own_cell=np.nan_to_num(nearness(np.linalg.norm(km - middle[cell], axis=1), NEARBY_KM)),
        )


def nearness(km: Floats, reach: float) -> Floats:
    """Return 1 at no distance, falling to 0 at `reach` much as an exponential with a third of that scale would.

    >>> nearness(np.array([0, 3, 9]), reach=6)
    array([1.   , 0.125, 0.   ])
    """
    return np.maximum(1 - km / reach, 0) ** 3


def centres(group: Indices, points: Floats, groups: int) -> Floats:
    """Return the mean of the known points of each group, or NaN if it has none.

    >>> centres(np.array([0, 0, 0, 1]), np.array([[1.0], [3.0], [np.nan], [np.nan]]), 2).ravel()
    array([ 2., nan])
    """
    is_known = np.isfinite(points).all(axis=1)
    known = np.bincount(group[is_known], minlength=groups)
    sums = np.column_stack([sum_by(group[is_known], axis, groups) for axis in points[is_known].T])
    return np.asarray(sums / np.where(known > 0, known, np.nan)[:, None])


def km_to_nearest(km: Floats, is_listed: Mask) -> Floats:
    """Return each site's distance to the nearest listed one, or infinity if there is no telling."""
    is_placed = np.isfinite(km).all(axis=1)
    distance = np.full(len(km), np.inf)
    distance[is_placed] = KDTree(km[is_placed & is_listed]).query(km[is_placed])[0]
    return distance


def _within(reach: float, sources: Floats, targets: Floats) -> sparse.csr_array:
    rows, columns = (np.flatnonzero(np.isfinite(km).all(axis=1)).astype(np.int32) for km in (sources, targets))
    pairs = KDTree(sources[rows]).sparse_distance_matrix(KDTree(targets[columns]), reach, output_type="ndarray")
    where = rows[pairs["i"]], columns[pairs["j"]]
    return sparse.csr_array((nearness(pairs["v"], reach), where), shape=(len(sources), len(targets)))
