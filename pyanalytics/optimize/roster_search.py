"""The search for a roster: by `roster_tree` and, where that gives up, by reduced-cost fixing and `milp`.

The tree's bound is weak where so many lakes are staffed that most boats are met at both ends, and the integer program's
is not. Its first relaxation has no products. Later ones have them between the binaries that an earlier one chose or
nearly chose, which keeps a whole state's program small.
"""

import math
import time
from typing import Any, ClassVar

import numpy as np

from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.integer_program import Program, Relaxation
from pyanalytics.optimize.reduced_cost_fixing import Search
from pyanalytics.optimize.roster_coverage import RosterProblem
from pyanalytics.optimize.roster_program import Choices, Remainder
from pyanalytics.optimize.roster_relaxation import relax_roster
from pyanalytics.optimize.roster_tree import explore
from pyanalytics.optimize.site_frontier import Frontiers

# This many binaries are few enough for `milp` to be quicker than another relaxation.
CORE = 24
# Fixing has stalled when it leaves this share of the binaries free.
STALLED = 0.8
# More products are worth adding while their lack is behind this share of the gap.
LOOSE = 0.05
# A roster this close, relatively, to the solver's bound has reached it.
TOLERANCE = 1e-9


class RosterSearch(Search[RosterProblem, Indices]):
    """Its binaries are `Choices`. The relaxation has a product for each two of those that are `paired`."""

    # The relaxations have done what HiGHS's presolve and heuristics would, in less time.
    solver_options: ClassVar[dict[str, Any]] = {"presolve": False} | {
        f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
    }

    def __init__(self, problem: RosterProblem, deadline: float) -> None:
        self.choices, self.frontiers = Choices.of(problem), Frontiers.of(problem)
        self.paired = np.zeros(len(self.choices.group), dtype=bool)
        super().__init__(problem, ~self.paired, self.paired.copy(), deadline)

    def improve(self) -> tuple[bool, float]:
        # A very large program leaves out its lightest products, so its optimum may be only a bound.
        is_final, bound = super().improve()
        return is_final and math.isclose(self.value, bound, rel_tol=TOLERANCE), bound

    def _plan(self, chosen: Mask) -> Indices:
        return self.choices.roster(self.problem, chosen)

    def _program(self, free: Mask, taken: Mask) -> Program:
        return Remainder(self.problem, self.choices, free, taken).program(paired=free[free])

    def _narrow(self) -> float:
        bound = self.problem.upper_bound
        if self.value < bound and self.frontiers:
            # Where least hours take nearly all of the budget, greedy may have found no roster, and there may be none.
            self.offer(cheapest := self.frontiers.roster(self.problem, self.frontiers.starts))
            if self.problem.staffing.hours_of(cheapest) > self.problem.most_hours:
                return -math.inf
            bound = explore(self, self.frontiers, bound)
        while self.value < bound and self.free.sum() > CORE and (relaxed := self._relax()) is not None:
            bound, unpaired = min(bound, relaxed.upper_bound), ~self.paired[self.free]
            costs, fractions = relaxed.reduced_costs, relaxed.fractions
            guessed = int((unpaired & (fractions > 0)).sum())
            if not guessed and self._unfixed(relaxed).sum() > 4 * CORE:
                nearest = np.lexsort((np.abs(costs), -np.minimum(fractions, 1 - fractions), unpaired))
                self._solve_core(nearest[: 2 * CORE], fractions > 0.5)
            # Pairing the binaries that the relaxation chose, or that hold its bound up, tightens the next one.
            is_loose = guessed or costs[unpaired].clip(0).sum() > LOOSE * (relaxed.upper_bound - self.value)
            promising = np.lexsort((-costs, -fractions, ~unpaired))
            self.paired[np.flatnonzero(self.free)[promising[: guessed + CORE + (~unpaired).sum() // 4]]] = True
            self.settle(unfixed := self._unfixed(relaxed), costs > 0)
            if unfixed.mean() > STALLED and not is_loose:
                break
        return bound

    def _relax(self) -> Relaxation | None:
        if time.monotonic() >= self.deadline:
            return None
        best = 0 * self.problem.fullest if self.best is None else self.best
        self.paired |= best[self.choices.group, self.choices.shift] > 0
        rest = Remainder(self.problem, self.choices, self.free, self.taken)
        return relax_roster(rest, self.paired[self.free], self.problem.staffing.met(best), self.deadline)
