"""One branch-and-bound tree that proves the optimum at every budget.

Once the infested sites (rows) are chosen, the best uninfested ones are the heaviest columns left, so one
sort gives a plan for every budget. The tree branches on rows, heaviest first. A node stays open only while
some number of further rows could beat the best plan known at some budget, which `chord_bound` decides.
Of equal plans the first found is kept, so which one is stored does not depend on how tight that bound is.
"""

import time
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.chord_bound import FreeRows, chord_bound, close_budgets
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.infective_matrix import InfectiveMatrix

# The tree holds rows x columns densely, so it is not started on more cells than this.
MOST_CELLS = 1_000_000
CACHED_CELLS = 8_000_000
# Work is counted in cells read. A count, unlike a clock, gives the same plans on every machine.
WORK_PER_NODE = 200_000
WORK_PER_COLUMN = 20
# Each stretch of budgets that the tree leaves open is bounded at this many multipliers.
LAST_MULTIPLIERS = 4


class BestPlans:
    """The best plan known at each budget from 0 to `largest`, each stored as its rows."""

    def __init__(self, matrix: InfectiveMatrix, largest: int) -> None:
        self._matrix = matrix
        self.boats = np.full(largest + 1, -np.inf)
        self.row_sets: list[Mask] = []
        self.row_set = np.zeros(largest + 1, dtype=np.int64)

    def meets(self, upper_bound: Floats) -> Mask:
        """Mark the budgets at which that bound proves the best plan."""
        is_met: Mask = upper_bound <= self.boats * (1 + 2 * ROUNDING)
        return is_met

    def offer(self, rows: Mask) -> None:
        """Keep `rows`, with the best columns to go with them, at each budget where they do better."""
        matrix = self._matrix
        self.offer_summed(rows, matrix.coverage.seen[matrix.row_sites[rows]].sum(), matrix.missed_by(rows))

    def offer_summed(self, rows: Mask, caught: float, missed: Floats) -> None:
        """Do the same, given the boats that `rows` inspect and those that they miss in each column."""
        known = self.boats[np.count_nonzero(rows) :]
        offered, heaviest = np.zeros(len(known)), np.sort(missed)[::-1][: len(known) - 1]
        offered[1 : len(heaviest) + 1] = heaviest
        offered = caught + offered.cumsum()
        better = offered > known * (1 + ROUNDING)
        if better.any():
            known[better] = offered[better]
            self.row_set[len(self.boats) - len(known) :][better] = len(self.row_sets)
            self.row_sets.append(rows)


@dataclass(frozen=True)
class _Node:
    """The `rows` taken among the `depth` heaviest. `close_budgets` describes `openings` and `multipliers`."""

    depth: int
    rows: Mask
    caught: float
    missed: Floats
    openings: Indices
    multipliers: Floats


def search(matrix: InfectiveMatrix, best: BestPlans, deadline: float, most_work: float) -> Floats:
    """Improve `best`, which holds the plans with no row, and return an upper bound on the optimum at each budget."""
    rows, columns = matrix.within.shape
    if rows * columns > MOST_CELLS:
        return np.full(len(best.boats), np.inf)
    tree = _Tree(matrix, best)
    stack = [tree.root()] if rows else []
    while stack and tree.work < most_work and time.monotonic() < deadline:
        stack.extend(tree.branch(stack.pop()))
    bound = best.boats.copy()
    for node in stack:
        tree.raise_bound(bound, node)
    return bound


class _Tree:
    def __init__(self, matrix: InfectiveMatrix, best: BestPlans) -> None:
        self._matrix, self._best = matrix, best
        row_boats = matrix.coverage.seen[matrix.row_sites]
        self._order = np.argsort(-row_boats, kind="stable")
        self._row_boats = row_boats[self._order]
        self._rows = rows = matrix.within[self._order].toarray()
        to_outside, cached = matrix.to_outside[self._order], lru_cache(max(1, CACHED_CELLS // (3 * rows.size + 1)))
        self._free = cached(lambda depth: FreeRows.of(rows[depth:], to_outside[depth:]))
        self._scratch = np.empty((2, len(rows)))
        self.work = 0

    def root(self) -> _Node:
        none, largest = np.zeros(len(self._rows), dtype=bool), len(self._best.boats) - 1
        totals = np.arange(1, min(len(none), largest) + 1)
        openings = np.column_stack([totals, totals, np.full_like(totals, largest)])
        return _Node(0, none, 0.0, self._matrix.missed_by(none), openings, np.zeros((len(totals), 2)))

    def branch(self, node: _Node) -> list[_Node]:
        """Return the children worth visiting. The one that takes the next row is last, to be visited first."""
        free, taken = self._free(node.depth), int(np.count_nonzero(node.rows))
        to_beat = self._best.boats * (1 + ROUNDING) - node.caught
        tried = close_budgets(free, taken, node.missed, to_beat, node.openings, node.multipliers, self._scratch)
        self.work += WORK_PER_NODE + tried * (free.entries.size + WORK_PER_COLUMN * len(node.missed))
        totals, first, last = node.openings.T
        if not (is_open := first <= last).any():
            return []
        depth, rows = node.depth + 1, node.rows.copy()
        rows[self._order[node.depth]] = True
        caught, missed = node.caught + self._row_boats[node.depth], node.missed - self._rows[node.depth]
        if is_open[0] and totals[0] == taken + 1:
            self._best.offer_summed(rows, caught, missed)
        leaving, taking = is_open & (totals - taken <= len(rows) - depth), is_open & (totals > taken + 1)
        children = [
            _Node(depth, node.rows, node.caught, node.missed, node.openings[leaving], node.multipliers[leaving]),
            _Node(depth, rows, caught, missed, node.openings[taking], node.multipliers[taking]),
        ]
        return [child for child in children if len(child.openings)]

    def raise_bound(self, bound: Floats, node: _Node) -> None:
        """Make room under `bound` for every plan below a node that was not visited."""
        free, taken = self._free(node.depth), int(np.count_nonzero(node.rows))
        # The best multiplier for a budget is near what its last station adds.
        added = np.diff(self._best.boats, prepend=0.0)
        for total, first, last in node.openings.tolist():
            budgets, lowest = np.arange(first, last + 1), np.full(last + 1 - first, np.inf)
            for multiplier in added[np.unique(np.linspace(first, last, LAST_MULTIPLIERS, dtype=int))]:
                height, _ = chord_bound(free, total - taken, node.missed, multiplier, self._scratch)
                lowest = np.minimum(lowest, node.caught + height + (budgets - total) * multiplier)
            bound[budgets] = np.maximum(bound[budgets], lowest)
