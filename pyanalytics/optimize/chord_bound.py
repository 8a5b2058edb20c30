"""The upper bound that prunes `branch_and_bound`: the most boats that some more of the free rows can lead to.

It is a Lagrangian relaxation of the number of columns. For any multiplier u, c columns inspect at most c u, plus each
column's missed boats in excess of u. That excess is convex in the boats missed, which lie between a least and a most
once the number of rows is known, so the chord between those two bounds it. The chord is linear in the rows, and the
best rows are then the top ones. Each multiplier thus gives a bound that is linear in the number of columns, and closes
many budgets at once.
"""

from typing import NamedTuple

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices
from pyanalytics.numerics.compiled import compiled

# The search for a multiplier nearly always ends within three. A budget that it gives up on merely stays open.
MOST_MULTIPLIERS = 12
# The best multiplier moves little from one node or budget to the next, so the first step away from it is short.
FIRST_STEP = 1.1


class FreeRows(NamedTuple):
    """The rows still to decide. `entries` has a line for each column.

    Line r of `largest` and of `smallest` sums each column's r largest or smallest entries.
    """

    entries: Floats
    to_outside: Floats
    largest: Floats
    smallest: Floats

    @classmethod
    def of(cls, rows: Floats, to_outside: Floats) -> "FreeRows":
        ascending, nothing = np.sort(rows, axis=0), np.zeros((1, rows.shape[1]))
        largest, smallest = (np.vstack([nothing, order]).cumsum(axis=0) for order in (ascending[::-1], ascending))
        return cls(np.ascontiguousarray(rows.T), to_outside, largest, smallest)


def load_kernels(cells: int) -> None:
    """Compile the functions below if a matrix of this size calls for it, by calling them with nothing to do."""
    nothing = np.zeros((0, 0))
    free = FreeRows.of(nothing, np.zeros(0))
    close_budgets(free, 0, np.empty(cells), np.zeros(0), nothing.astype(np.int64), nothing, nothing)


@compiled
def close_budgets(
    free: FreeRows, taken: int, missed: Floats, to_beat: Floats, openings: Indices, multipliers: Floats, scratch: Floats
) -> int:
    """Narrow each opening from both ends, past the budgets at which no plan inspects more than `to_beat`.

    An opening is a total of rows, with its first and last open budget. `multipliers` has the latest at each end.
    Boats are counted without those of the `taken` rows. Return the number of multipliers tried.
    """
    tried = 0
    for index in range(len(openings)):
        opening, total = openings[index], openings[index, 0]
        for end in range(1, 3):
            multiplier, low, high, tries = multipliers[index, end - 1], 0.0, np.inf, 0
            while opening[1] <= opening[2] and low <= high and tries < MOST_MULTIPLIERS:
                height, columns_above = chord_bound(free, total - taken, missed, multiplier, scratch)
                multipliers[index, end - 1] = multiplier
                tried, tries = tried + 1, tries + 1
                while (
                    opening[1] <= opening[2] and height + (opening[end] - total) * multiplier <= to_beat[opening[end]]
                ):
                    opening[end] += 1 if end == 1 else -1
                    low, high, tries = 0.0, np.inf, 0
                if opening[1] <= opening[2]:
                    columns = opening[end] - total
                    excess = height + columns * multiplier - to_beat[opening[end]]
                    multiplier, low, high = _next_multiplier(multiplier, low, high, excess, columns - columns_above)
    return tried


@compiled
def _next_multiplier(
    multiplier: float, low: float, high: float, excess: float, slope: float
) -> tuple[float, float, float]:
    """Rule out the multipliers at which the bound, which is convex in them, must be too high. Pick another."""
    if slope == 0:
        return multiplier, np.inf, high
    root = multiplier - excess / slope
    low, high = (low, root) if slope > 0 else (root, high)
    if high == np.inf:
        return low * FIRST_STEP, low, high
    return (high / FIRST_STEP if low == 0 else (low + high) / 2), low, high


@compiled
def chord_bound(free: FreeRows, more: int, missed: Floats, multiplier: float, scratch: Floats) -> tuple[float, float]:
    """Return the bound on `more` rows and no column, and how fast it falls as the multiplier rises."""
    entries, rows = free.entries, free.entries.shape[1]
    largest, smallest, gain, relief = free.largest[more], free.smallest[more], scratch[0], scratch[1]
    for row in range(rows):
        gain[row], relief[row] = free.to_outside[row], 0.0
    height = columns_above = 0.0
    for column in range(len(missed)):
        least, most = missed[column] - largest[column], missed[column] - smallest[column]
        if least >= multiplier:
            height += missed[column] - multiplier
            columns_above += 1
        elif most <= multiplier:
            for row in range(rows):
                gain[row] += entries[column, row]
        else:
            per_boat = 1 / (most - least)
            chord = (most - multiplier) * per_boat
            height += chord * largest[column]
            columns_above += per_boat * largest[column]
            for row in range(rows):
                gain[row] += (1 - chord) * entries[column, row]
                relief[row] += per_boat * entries[column, row]
    # Counting each row's betters has no branches, so among dozens of rows it is quicker than a sort.
    for row in range(rows):
        betters = 0
        for other in range(rows):
            betters += (gain[other] > gain[row]) | ((gain[other] == gain[row]) & (other < row))
        if betters < more:
            height += gain[row]
            columns_above -= relief[row]
    return height, columns_above
