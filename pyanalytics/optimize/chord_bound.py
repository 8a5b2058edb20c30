"""The ceiling that prunes `branch_and_bound`: the most boats that some more of the free rows can lead to.

At any price, c columns inspect at most c times the price, plus what each column misses beyond the price. That
excess is convex in what the column misses, which lies between a least and a most once the number of rows is
known. So its chord bounds it. The chord is linear in the rows, and the best rows are then simply the top ones.
Each price thus gives a ceiling that is a straight line in the number of columns, and closes many budgets at once.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices
from pyanalytics.numerics.compiled import compiled

# The search for a price nearly always ends within three. A budget that it gives up on merely stays open.
MOST_PRICES = 12
# The best price moves little from one node or budget to the next, so the first step away from it is short.
FIRST_STEP = 1.1


class FreeRows(NamedTuple):
    """The rows still to decide. `entries` has a line for each column.

    Line r of `largest` and of `smallest` sums each column's r largest or smallest entries.
    """

    entries: Floats
    largest: Floats
    smallest: Floats

    @classmethod
    def of(cls, rows: Floats) -> "FreeRows":
        ascending, nothing = np.sort(rows, axis=0), np.zeros((1, rows.shape[1]))
        largest, smallest = (np.vstack([nothing, order]).cumsum(axis=0) for order in (ascending[::-1], ascending))
        return cls(np.ascontiguousarray(rows.T), largest, smallest)


@cache
def load_kernels() -> None:
    """Compile the functions below, or read them from the cache, by calling them with nothing to do."""
    nothing = np.zeros((0, 0))
    close_budgets(FreeRows.of(nothing), 0, np.zeros(0), np.zeros(0), nothing.astype(np.int64), nothing, nothing)


@compiled
def close_budgets(
    free: FreeRows, taken: int, missed: Floats, to_beat: Floats, openings: Indices, prices: Floats, scratch: Floats
) -> int:
    """Narrow each opening from both ends, past the budgets at which no plan inspects more than `to_beat`.

    An opening is a total of rows, with its first and last open budget. `prices` has the latest price at each end.
    Boats are counted without those of the `taken` rows. Return the number of prices tried.
    """
    tried = 0
    for index in range(len(openings)):
        opening, total = openings[index], openings[index, 0]
        for end in range(1, 3):
            price, low, high, tries = prices[index, end - 1], 0.0, np.inf, 0
            while opening[1] <= opening[2] and low <= high and tries < MOST_PRICES:
                height, columns_above = priced_ceiling(free, total - taken, missed, price, scratch)
                prices[index, end - 1] = price
                tried, tries = tried + 1, tries + 1
                while opening[1] <= opening[2] and height + (opening[end] - total) * price <= to_beat[opening[end]]:
                    opening[end] += 1 if end == 1 else -1
                    low, high, tries = 0.0, np.inf, 0
                if opening[1] <= opening[2]:
                    columns = opening[end] - total
                    excess = height + columns * price - to_beat[opening[end]]
                    price, low, high = _next_price(price, low, high, excess, columns - columns_above)
    return tried


@compiled
def _next_price(price: float, low: float, high: float, excess: float, slope: float) -> tuple[float, float, float]:
    """Rule out the prices at which the ceiling, which is convex in the price, must be too high. Pick another."""
    if slope == 0:
        return price, np.inf, high
    root = price - excess / slope
    low, high = (low, root) if slope > 0 else (root, high)
    if high == np.inf:
        return low * FIRST_STEP, low, high
    return (high / FIRST_STEP if low == 0 else (low + high) / 2), low, high


@compiled
def priced_ceiling(free: FreeRows, more: int, missed: Floats, price: float, scratch: Floats) -> tuple[float, float]:
    """Return the ceiling on `more` rows and no column, and how fast it falls as the price rises."""
    entries, rows = free.entries, free.entries.shape[1]
    largest, smallest, worth, relief = free.largest[more], free.smallest[more], scratch[0], scratch[1]
    for row in range(rows):
        worth[row] = relief[row] = 0.0
    height = columns_above = 0.0
    for column in range(len(missed)):
        least, most = missed[column] - largest[column], missed[column] - smallest[column]
        if least >= price:
            height += missed[column] - price
            columns_above += 1
        elif most <= price:
            for row in range(rows):
                worth[row] += entries[column, row]
        else:
            per_boat = 1 / (most - least)
            chord = (most - price) * per_boat
            height += chord * largest[column]
            columns_above += per_boat * largest[column]
            for row in range(rows):
                worth[row] += (1 - chord) * entries[column, row]
                relief[row] += per_boat * entries[column, row]
    # Counting each row's betters has no branches, so among dozens of rows it is quicker than a sort.
    for row in range(rows):
        betters = 0
        for other in range(rows):
            betters += (worth[other] > worth[row]) | ((worth[other] == worth[row]) & (other < row))
        if betters < more:
            height += worth[row]
            columns_above -= relief[row]
    return height, columns_above
