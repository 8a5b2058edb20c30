"""The sites, and the routes by which a listed one puts others at risk."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.spread.nearness import Nearness, centres


@dataclass(frozen=True)
class Landscape:
    """Each array has an entry for each water, which is one site or several basins of a lake.

    `size`, `suitability` and a water's row of coordinates in `km` are NaN where unknown. `boats` has a row for each
    origin, and no trips from a water to itself.
    """

    size: Floats
    suitability: Floats
    region: Indices
    basins: Floats
    km: Floats
    boats: sparse.csr_array

    @cached_property
    def is_placed(self) -> Mask:
        return np.asarray(np.isfinite(self.km).all(axis=1))

    @cached_property
    def arrivals(self) -> Floats:
        return np.asarray(self.boats.sum(axis=0))

    @cached_property
    def nearness(self) -> Nearness:
        return Nearness.of(self.km)

    def pressure(self, listed: Floats | Mask) -> Floats:
        """Return the propagule pressure by boat, from adjacent waters and from nearby ones, as [route, case, water].

        `listed` is [case, water].
        """
        # Few waters are listed outright, so only their rows are read.
        sources = sparse.csr_array(listed, dtype=np.float64) if listed.dtype == bool else listed
        near = self.nearness
        routes = sources @ self.boats, sources @ near.adjacent, sources @ near.cells @ near.from_cells
        reached = np.array([route if isinstance(route, np.ndarray) else route.toarray() for route in routes])
        reached[2] -= listed * near.from_own_cell
        if self.is_placed.any() and not self.is_placed.all():
            # A water with no position is not far from everything: it gets the average nearness.
            reached[1:, :, ~self.is_placed] = reached[1:, :, self.is_placed].mean(axis=-1, keepdims=True)
        return reached

    def merged(self, water: Indices) -> "Landscape":
        """Make one water of the sites that share a number in `water`. The numbers run from 0, with none left out."""
        count = int(water.max()) + 1
        if np.array_equal(water, np.arange(len(water))):
            return self
        member = sparse.eye_array(count, format="csr")[water]
        size = sum_by(water, np.nan_to_num(self.size), count)
        return Landscape(
            size=np.where(size > 0, size, np.nan),
            suitability=centres(water, self.suitability[:, None], count)[:, 0],
            region=self.region[np.unique(water, return_index=True)[1]],
            basins=sum_by(water, self.basins, count),
            km=centres(water, self.km, count),
            boats=_between(member.T.tocsr() @ self.boats @ member),
        )


def landscape_of(size: Floats, suitability: Floats, region: Indices, km: Floats, boats: sparse.csr_array) -> Landscape:
    """Take each site for a water of its own."""
    return Landscape(np.where(size > 0, size, np.nan), suitability, region, np.ones(len(size)), km, _between(boats))


def _between(matrix: sparse.csr_array) -> sparse.csr_array:
    """Leave out what goes from a water to itself."""
    return sparse.csr_array(matrix - sparse.diags_array(matrix.diagonal(), format="csr"))
