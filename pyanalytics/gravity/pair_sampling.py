"""Systematic sampling of pairs with probability proportional to size, and their Horvitz-Thompson weights.

Dropping the small pairs would drop the long trips and the small sites first. Instead each pair has an inclusion
probability, its `chance`, which is 1 for the heavy ones. A kept pair counts 1 / chance times, so every sum is right on
average. Madow (1949), "On the theory of systematic sampling, II", Annals of Mathematical Statistics 20, 333-354.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyanalytics.gravity.places import Decay, Places
from pyanalytics.numerics.arrays import Floats, Indices

# Given a block of deterrences and the part of the rows that it is for, the chance of keeping each pair. Over 1 is 1.
Chances = Callable[[slice, NDArray[np.float32]], NDArray[np.floating]]


@dataclass(frozen=True)
class Sample:
    """The pairs that were kept, in the order of rows and then columns, and the chance that each had."""

    row: Indices
    column: Indices
    chance: Floats

    def including(self, row: Indices, column: Indices, columns: int) -> tuple["Sample", Indices]:
        """Add pairs that must be kept, each to stand for itself alone. Also return where they are in the result."""
        wanted = row * columns + column
        pairs, at = np.unique(np.concatenate([wanted, self.row * columns + self.column]), return_inverse=True)
        chance = np.empty(len(pairs))
        chance[at[len(wanted) :]] = self.chance
        chance[at[: len(wanted)]] = 1.0
        return Sample(pairs // columns, pairs % columns, chance), at[: len(wanted)]


def sample_pairs(places: Places, decay: Decay, sites: Indices, chances: Chances) -> Sample:
    """Sample the pairs from `sites`, which are the rows, to all other sites.

    Nothing is random. The chances are laid end to end, and a pair is kept at each whole step along them. So a row
    keeps as many pairs as it should, and if neighbours are numbered together, as many in each direction.
    """
    kept, their_chances, start = [], [], 0.5
    for part, deterrences in places.deterrences(decay, sites):
        chance = np.minimum(chances(part, deterrences), 1).ravel()
        ends = np.cumsum(chance, dtype=np.float64)
        at = np.searchsorted(ends, np.arange(start, ends[-1]), side="right")
        # Rounding could put two steps in a pair whose chance is 1, or a step past the last pair.
        at = at[np.diff(at, append=len(chance)) > 0]
        start = (start - ends[-1]) % 1
        kept.append(at + part.start * len(places))
        their_chances.append(chance[at])
    row, column = np.divmod(np.concatenate(kept), len(places))
    return Sample(row, column, np.concatenate(their_chances, dtype=np.float64))
