"""The maximal covering problem of `max_coverage` at every number of stations, up to the covering budget."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.optimize.branch_and_bound import MOST_CELLS, BestPlans, search
from pyanalytics.optimize.chord_bound import load_kernels
from pyanalytics.optimize.flow_tree import FlowTree
from pyanalytics.optimize.infective_matrix import InfectiveMatrix, covering_budget, covering_rows
from pyanalytics.optimize.max_coverage import Solution, best_at_each, best_stations, greedy_order, submodular_bounds

# The work that the first tree may do for each second of the time limit, and in all. That is about half a second's.
TREE_WORK, MOST_TREE_WORK = 2e9, 4e9
# The share of the time that `milp` has before the trees, which are far quicker at the budgets that `milp` finds hard.
FIRST_TRY = 0.1
# The share of the time then left that the second tree has.
FLOW_TREE = 0.8
# On a sparse matrix `milp` is quicker than that tree, but it slows far faster as trips are added.
NODES_PER_SQUARED_TRIP = 0.005


@dataclass(frozen=True)
class Curve:
    """Arrays indexed by the number of stations, from 0.

    `by_milp` and `by_tree` hold what `milp` and the first tree each proved without the other, and NaN elsewhere.
    """

    matrix: InfectiveMatrix
    best: BestPlans
    upper_bound: Floats
    by_milp: Floats
    by_tree: Floats

    @property
    def boats(self) -> Floats:
        return self.best.boats

    @property
    def is_proven(self) -> Mask:
        return self.best.meets(self.upper_bound)

    def plans(self) -> Iterator[Mask]:
        """Yield the sites chosen at 1, 2, ... stations."""
        matrix, current = self.matrix, None
        for stations, row_set in enumerate(self.best.row_set[1:], start=1):
            if row_set != current:
                rows, current = self.best.row_sets[row_set], row_set
                missed = matrix.missed_by(rows)
                columns = matrix.column_sites[np.argsort(-missed, kind="stable")[: np.count_nonzero(missed)]]
                order = np.concatenate([matrix.row_sites[rows], columns])
            chosen = np.zeros(matrix.coverage.sites, dtype=bool)
            chosen[order[:stations]] = True
            yield chosen

    def runs(self) -> list[tuple[int, int, int]]:
        """List each stretch of budgets in which a site is chosen, as (site, first, last)."""
        before = np.zeros(self.matrix.coverage.sites, dtype=bool)
        since = np.zeros(len(before), dtype=np.int64)
        runs = []
        for stations, chosen in enumerate([*self.plans(), before], start=1):
            runs += [(int(site), int(since[site]), stations - 1) for site in np.flatnonzero(before > chosen)]
            since[chosen > before] = stations
            before = chosen
        return runs


def optimal_curve(
    matrix: InfectiveMatrix, study_stations: Sequence[int], seconds: float, tree_work: float = TREE_WORK
) -> Curve:
    """Solve the study budgets by `milp`, then every budget by the two trees in turn, and by `milp` what is left."""
    # Before the clock starts, so that a first run, which compiles, proves as much as the next.
    load_kernels(cells := math.prod(matrix.within.shape))
    deadline = time.monotonic() + seconds
    coverage, largest = matrix.coverage, covering_budget(matrix)
    study = best_at_each(coverage, study_stations, seconds * FIRST_TRY)

    best = BestPlans(matrix, largest)
    upper_bound = _start_greedily(matrix, best)
    upper_bound = np.minimum(upper_bound, search(matrix, best, deadline, min(tree_work * seconds, MOST_TREE_WORK)))
    by_tree = np.where(best.meets(upper_bound), best.boats, np.nan)
    curve = Curve(matrix, best, upper_bound, np.full(largest + 1, np.nan), by_tree)

    for stations, solution in zip(study_stations, study, strict=True):
        _record(curve, stations, solution)
    still_open = [stations for stations in study_stations if not curve.is_proven[stations]]
    second_try = best_at_each(coverage, still_open, deadline - time.monotonic())
    for stations, solution in zip(still_open, second_try, strict=True):
        _record(curve, stations, solution)
    if not curve.is_proven.all() and cells <= MOST_CELLS and time.monotonic() < deadline:
        # It too may have to compile, which is not counted.
        left, tree = deadline - time.monotonic(), FlowTree(matrix, best)
        deadline = time.monotonic() + left
        tree.prove(upper_bound, deadline - left * (1 - FLOW_TREE), NODES_PER_SQUARED_TRIP * matrix.within.nnz**2)
    for stations in range(1, largest):
        if time.monotonic() < deadline and not curve.is_proven[stations]:
            _record(curve, stations, best_stations(coverage, stations, deadline))
    # More stations never inspect fewer boats, so a bound holds for all smaller budgets too.
    upper_bound[::-1] = np.minimum.accumulate(upper_bound[::-1])
    return curve


def _record(curve: Curve, stations: int, solution: Solution) -> None:
    curve.best.offer(solution.chosen[curve.matrix.row_sites])
    curve.upper_bound[stations] = min(curve.upper_bound[stations], solution.upper_bound)
    if solution.is_proven:
        curve.by_milp[stations] = solution.boats


def _start_greedily(matrix: InfectiveMatrix, best: BestPlans) -> Floats:
    """Give every budget a plan at least as good as greedy's, and return a first upper bound for each."""
    coverage, largest = matrix.coverage, len(best.boats) - 1
    order = greedy_order(coverage, largest) if len(matrix.row_sites) else matrix.row_sites
    chosen = np.zeros(coverage.sites, dtype=bool)
    upper_bound = np.minimum(submodular_bounds(coverage, chosen, largest), coverage.total)
    best.offer(chosen[matrix.row_sites])
    for site in order[np.isin(order, matrix.row_sites)]:
        chosen[site] = True
        best.offer(chosen[matrix.row_sites])
        upper_bound = np.minimum(upper_bound, submodular_bounds(coverage, chosen, largest))
    best.offer(covering_rows(matrix))
    return upper_bound
