"""The lower bound on boats missed that prunes `flow_tree`: a Lagrangian relaxation whose dual is a maximum flow.

A plan misses the boats between its unstaffed rows and its c unstaffed columns. For any multiplier u, those columns miss
at least c u, less what each column of all falls short of u. A column with room under u can spread that room over its
free rows, giving each no more than its own boats. Whatever rows go unstaffed then miss at least the load that they were
given, so the lightest loads complete the bound. It is highest when the loads are as even as they can be, which is the
parametric minimum cut of the Lagrangian. Any spread gives a true bound, so a sweep or two from the last node's will do.

Fisher (1981), The Lagrangian relaxation method for solving integer programming problems. Management Science 27, 1-18.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Mask, Nodes
from pyanalytics.numerics.compiled import compiled

# A column's level is searched for until it spreads its room to within this share, or for this many steps.
CLOSE_ENOUGH, MOST_STEPS = 0.03, 5
# The multiplier moves by this share of the relative error in the number of columns that it implies.
STEP = 0.15
# A node is branched on after this many sweeps that close no budget.
IDLE_SWEEPS = 2


class Flows(NamedTuple):
    """The matrix by columns, and what one node hands on to the next: each entry's `flow` and each column's `level`.

    `load` sums each row's flows, and `tension` its boats in the columns whose room the next rows will decide.
    """

    start: Nodes
    row: Nodes
    boats: Floats
    to_outside: Floats
    flow: Floats
    level: Floats
    load: Floats
    tension: Floats

    @classmethod
    def of(cls, within: sparse.csr_array, to_outside: Floats) -> "Flows":
        by_column, (rows, columns) = within.tocsc(), within.shape
        start, row = by_column.indptr.astype(np.uint32), by_column.indices.astype(np.uint32)
        return cls(start, row, by_column.data, to_outside, *map(np.zeros, (len(row), columns, rows, rows)))


def load_kernels(flows: Flows) -> None:
    """Compile the functions below if these `flows` call for it, by calling them with nothing to do."""
    none = np.zeros(0)
    close_columns(flows, none > 0, 0, none, none, none.astype(np.int64), none, none > 0, 0.0)


@compiled
def close_columns(
    flows: Flows,
    free: Mask,
    more: int,
    missed: Floats,
    at_stake: Floats,
    columns: Indices,
    to_beat: Floats,
    is_open: Mask,
    multiplier: float,
) -> float:
    """Close each number of unstaffed `columns` at which `more` unstaffed free rows miss `to_beat` boats or more.

    Each column has `missed` some boats already, and has more `at_stake` in the free rows. Return the next multiplier.
    """
    idle = 0
    while idle < IDLE_SWEEPS and len(columns):
        shortfall, sure, unsure = sweep(flows, free, missed, at_stake, multiplier)
        height, free_rows = _lightest(flows.load, free, more)
        furthest, wanted, idle = 0.0, 0, idle + 1
        for index in range(len(columns)):
            if is_open[index]:
                gap = to_beat[index] - (height - shortfall + multiplier * columns[index])
                if gap <= 0:
                    is_open[index], idle = False, 0
                elif gap > furthest:
                    furthest, wanted = gap, columns[index]
        if furthest == 0:
            break
        implied = sure + unsure * (1 - more / free_rows)
        # The error is relative to the unstaffed columns or to the staffed ones, whichever are fewer.
        fewer = min(max(wanted, implied), len(missed) - min(wanted, implied))
        multiplier *= 1 + STEP * (wanted - implied) / max(fewer, 1.0)
    return multiplier


@compiled
def sweep(flows: Flows, free: Mask, missed: Floats, at_stake: Floats, multiplier: float) -> tuple[float, int, int]:
    """Spread each column's room anew. Return the room in all, and the columns that surely and maybe stay within it."""
    start, rows, boats, to_outside, flow, levels, load, tension = flows
    shortfall, sure, unsure, (floor, most) = 0.0, 0, 0, (np.empty(len(load)), np.empty(len(load)))
    for row in range(len(load)):
        load[row], tension[row] = to_outside[row], 0.0
    # Summed afresh, so that rounding does not build up from node to node.
    for column in range(len(missed)):
        if missed[column] < multiplier:
            for entry in range(start[column], start[column + 1]):
                load[rows[entry]] += flow[entry]
    for column in range(len(missed)):
        room, stake = multiplier - missed[column], at_stake[column]
        if room <= 0:
            continue
        shortfall, count = shortfall + room, 0
        for entry in range(start[column], start[column + 1]):
            row = rows[entry]
            load[row] -= flow[entry]
            floor[count], most[count] = load[row], boats[entry]
            count += free[row]
        if room >= stake:
            sure, kept, topped_up, tense = sure + 1, 0.0, 1.0, 0.0
        else:
            levels[column], given = _level(floor, most, count, room, levels[column])
            # What is given is scaled down to the room, or topped up to it.
            kept = room / given if given > room else (stake - room) / (stake - given)
            unsure, topped_up, tense = unsure + 1, 0.0 if given > room else 1 - kept, room
        level = levels[column]
        for entry in range(start[column], start[column + 1]):
            row = rows[entry]
            own = boats[entry] * free[row]
            flow[entry] = kept * min(max(level - load[row], 0.0), own) + topped_up * own
            load[row] += flow[entry]
            tension[row] += min(own, tense)
    return shortfall, sure, unsure


@compiled
def _level(floor: Floats, most: Floats, count: int, room: float, level: float) -> tuple[float, float]:
    """Find the level to which about `room` fills the first `count` rows, by Newton's method. Return what it takes."""
    low, high, given = 0.0, np.inf, 0.0
    for step in range(1, MOST_STEPS + 1):
        given, rising = 0.0, 0
        for row in range(count):
            below = level - floor[row]
            given, rising = given + min(max(below, 0.0), most[row]), rising + ((below > 0) & (below < most[row]))
        if abs(given - room) < CLOSE_ENOUGH * room or step == MOST_STEPS:
            break
        low, high = (low, level) if given > room else (level, high)
        level += (room - given) / max(rising, 1)
        if high < np.inf and not low < level < high:
            level = (low + high) / 2
    return level, given


@compiled
def _lightest(load: Floats, free: Mask, count: int) -> tuple[float, int]:
    """Sum the `count` lightest loads of the free rows, and count those rows."""
    total, rows = 0.0, 0
    for row in range(len(load)):
        if free[row]:
            lighter = 0
            for other in range(len(load)):
                lighter += free[other] & ((load[other] < load[row]) | ((load[other] == load[row]) & (other < row)))
            total, rows = total + load[row] * (lighter < count), rows + 1
    return total, rows
