"""Branch and bound for the budgets that `branch_and_bound` leaves open, with the stronger and slower `flow_bound`.

Near the covering budget, the best plan swings from staffing nearly every infested site to staffing almost none, and
plans of every kind between are nearly as good. Lagrangian relaxation alone leaves a wide gap there, as it mixes the two
extremes. So each number of unstaffed rows gets its own tree, which branches on the row with the most at stake.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.branch_and_bound import BestPlans
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.flow_bound import Flows, close_columns, load_kernels, sweep
from pyanalytics.optimize.infective_matrix import InfectiveMatrix

# The sweeps that the Lagrangian relaxation may take at one budget.
MOST_SWEEPS = 8
# Budgets share a multiplier, and so a node, while their odds that a column is unstaffed differ by at most this factor.
# A few columns are added to each side of the odds.
WIDEST, FEW = 2.0, 8
# The trees take turns of this many nodes, so that each prunes with the good plans that the others find.
TURN = 200
# In a turn, one node in this many is rounded to a plan.
ROUNDED = 25


class _Node(NamedTuple):
    """Of the `free` rows, `more` go unstaffed. Those that already do have let the boats `missed` reach each column."""

    free: Mask
    unstaffed: Mask
    more: int
    missed: Floats
    at_stake: Floats
    budgets: Indices
    multiplier: float


class FlowTree:
    """The search. It improves `best` in place."""

    def __init__(self, matrix: InfectiveMatrix, best: BestPlans) -> None:
        self._matrix, self._best, self._total = matrix, best, matrix.coverage.total
        self._rows, self._flows = matrix.within.toarray(), Flows.of(matrix.within, matrix.to_outside)
        self._at_stake = self._rows.sum(axis=0)
        load_kernels(self._flows)

    def prove(self, upper_bound: Floats, deadline: float, most_nodes: float = math.inf) -> None:
        """Raise the best plans and lower `upper_bound`, in place, until they meet or a limit is reached."""
        best = self._best
        # The second pass has better multipliers, from the plans that the first found.
        for budget in np.flatnonzero(~best.meets(upper_bound)).tolist() * 2:
            if time.monotonic() < deadline and not best.meets(upper_bound)[budget]:
                self._relax(budget, upper_bound)
        budgets = np.flatnonzero(~best.meets(upper_bound))
        stacks = [self._roots(unstaffed, budgets) for unstaffed in range(len(self._rows) + 1)]
        while any(stacks) and most_nodes > 0 and time.monotonic() < deadline:
            for stack in stacks:
                for count in range(TURN):
                    if stack and time.monotonic() < deadline:
                        stack += self._branch(stack.pop(), round_off=count % ROUNDED == 0)
                        most_nodes -= 1
        proven = np.setdiff1d(budgets, [budget for stack in stacks for node in stack for budget in node.budgets])
        upper_bound[proven] = best.boats[proven]

    def _relax(self, budget: int, upper_bound: Floats) -> None:
        """Lower `upper_bound` by the Lagrangian relaxation whose multiplier is what a station adds at this budget.

        That is a minimum cut, which is exact wherever the curve of optima touches its concave hull.
        """
        best, load, free = self._best, self._flows.load, np.ones(len(self._rows), dtype=bool)
        unstaffed = sum(self._rows.shape) - np.arange(len(upper_bound))
        multiplier = float(np.gradient(best.boats)[budget])
        for _ in range(MOST_SWEEPS):
            shortfall, _, _ = sweep(self._flows, free, self._matrix.from_outside, self._at_stake, multiplier)
            missed = np.minimum(load - multiplier, 0).sum() - shortfall + multiplier * unstaffed
            np.minimum(upper_bound, np.maximum(self._total - missed, best.boats), out=upper_bound)
            if best.meets(upper_bound)[budget]:
                return
        best.offer(load > multiplier)

    def _roots(self, unstaffed: int, budgets: Indices) -> list[_Node]:
        """Return a node for each run of budgets that leave about as many columns unstaffed."""
        (rows, columns), missed, at_stake = self._rows.shape, self._matrix.from_outside, self._at_stake
        left = rows + columns - unstaffed - budgets
        fits = (left >= 0) & (left <= columns)
        band = np.floor(np.log((left[fits] + FEW) / (columns - left[fits] + FEW)) / np.log(WIDEST))
        # The first multiplier is what the last unstaffed column would miss if the rows were chosen at random.
        typical, free = np.sort(missed + at_stake * max(unstaffed, 1) / max(rows, 1)), np.ones(rows, dtype=bool)
        root, runs = (
            (free, ~free, unstaffed, missed, at_stake),
            [np.flatnonzero(fits)[band == each] for each in np.unique(band)],
        )
        return [
            _Node(*root, budgets[run], float(typical[: int(left[run].mean()) + 1].max(initial=0.0))) for run in runs
        ]

    def _branch(self, node: _Node, round_off: bool) -> list[_Node]:
        """Return the children worth visiting. The more promising one is last, to be visited first."""
        free, unstaffed, more, missed, at_stake, budgets, multiplier = node
        flows, free_rows = self._flows, np.count_nonzero(free)
        if more in (0, free_rows):
            self._best.offer(~(unstaffed | free) if more else ~unstaffed)
            return []
        columns = sum(self._rows.shape) - np.count_nonzero(unstaffed) - more - budgets
        to_beat = self._total - flows.to_outside @ unstaffed - self._best.boats[budgets] * (1 + ROUNDING)
        is_open = np.ones(len(budgets), dtype=bool)
        multiplier = close_columns(flows, free, more, missed, at_stake, columns, to_beat, is_open, multiplier)
        if not len(budgets := budgets[is_open]):
            return []
        lightest = np.where(free, flows.load, np.inf).argsort(kind="stable")[:more]
        if round_off:
            staffed = ~unstaffed
            staffed[lightest] = False
            self._best.offer(staffed)
        row = np.where(free, flows.tension, -1.0).argmax()
        free, without = free.copy(), unstaffed.copy()
        free[row], without[row], at_stake = False, True, at_stake - self._rows[row]
        children = [
            _Node(free, unstaffed, more, missed, at_stake, budgets, multiplier),
            _Node(free, without, more - 1, missed + self._rows[row], at_stake, budgets, multiplier),
        ]
        return children if row in lightest else children[::-1]
