"""Reduced-cost fixing around a core problem: the search that plans of stations and rosters share.

A linear relaxation gives an upper bound, and a reduced cost for each binary. A solution that sets a binary against the
sign of its reduced cost falls short of the bound by at least that much. So the binary can be fixed once its reduced
cost exceeds the gap between the bound and the incumbent. Solving the core, which is the few binaries nearest the
margin, gives an incumbent that makes this gap small. `milp` then proves the binaries that are still free.

Crowder, Johnson and Padberg (1983), Solving large-scale zero-one linear programming problems. Operations Research
31, 803-834. The core is from Balas and Zemel (1980), An algorithm for large zero-one knapsack problems. Operations
Research 28, 1130-1154.
"""

import math
import time
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Generic, Protocol, TypeVar

import numpy as np

from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.integer_program import Outcome, Program, Relaxation


class Objective(Protocol):
    """What a search needs of a problem: a plan's value, which is to be made largest, and whether it is feasible."""

    def value(self, plan: Any, /) -> float: ...
    def permits(self, plan: Any, /) -> bool: ...


ProblemT = TypeVar("ProblemT", bound=Objective)
PlanT = TypeVar("PlanT")


class Search(ABC, Generic[ProblemT, PlanT]):
    """The `best` plan so far, and the binaries that are `taken` or still `free` in any plan that is as good."""

    solver_options: ClassVar[dict[str, Any]] = {}

    def __init__(self, problem: ProblemT, free: Mask, taken: Mask, deadline: float) -> None:
        self.problem, self.free, self.taken, self.deadline = problem, free, taken, deadline
        self.best: PlanT | None = None
        self.value = -math.inf

    @abstractmethod
    def _plan(self, chosen: Mask) -> PlanT:
        """Return the plan that the chosen binaries stand for."""

    @abstractmethod
    def _program(self, free: Mask, taken: Mask) -> Program:
        """State the problem over the `free` binaries, with the `taken` ones at 1 and the rest at 0."""

    @abstractmethod
    def _narrow(self) -> float:
        """Fix what binaries the relaxations can, and return an upper bound."""

    def offer(self, plan: PlanT) -> bool:
        """Keep a plan if it is the best so far. Return whether it is feasible."""
        is_feasible = self.problem.permits(plan)
        if is_feasible and (value := self.problem.value(plan)) > self.value:
            self.best, self.value = plan, value
        return is_feasible

    def improve(self) -> tuple[bool, float]:
        """Make the best plan optimal. Return whether that is proven, and an upper bound on its value."""
        if (bound := self._narrow()) <= self.value:
            return True, self.value
        solved = self._solve(self.free, self.taken)
        return solved.is_final, max(self.value, min(bound, solved.upper_bound))

    def break_ties(self, problem: ProblemT) -> bool:
        """Go on with a second objective, whose limits admit only optimal plans. Return whether it is proven."""
        self.problem, self.value = problem, problem.value(self.best)
        return self.improve()[0]

    def settle(self, still_free: Mask, take: Mask) -> None:
        """Fix some of the free binaries. Both masks are over those alone."""
        self.free, self.taken = self._settled(still_free, take)

    def _settled(self, still_free: Mask, take: Mask) -> tuple[Mask, Mask]:
        free, taken = self.free.copy(), self.taken.copy()
        free[self.free], taken[self.free] = still_free, ~still_free & take
        return free, taken

    def _unfixed(self, relaxed: Relaxation) -> Mask:
        """Mark the free binaries that a plan as good as the best could set either way."""
        return np.abs(relaxed.reduced_costs) <= relaxed.upper_bound - self.value

    def _solve_core(self, core: Indices, take: Mask) -> None:
        """Look for a better plan with only `core` free. Of the other free binaries, those in `take` are 1."""
        self._solve(*self._settled(np.isin(np.arange(len(take)), core), take))

    def _solve(self, free: Mask, taken: Mask) -> Outcome:
        if not free.any():
            self.offer(self._plan(taken))
            return Outcome(None, self.value, is_final=True)
        if time.monotonic() >= self.deadline:
            return Outcome(None, math.inf, is_final=False)
        program = self._program(free, taken)
        while (outcome := program.solve(self.deadline, **self.solver_options)).chosen is not None:
            chosen = taken.copy()
            chosen[free] = outcome.chosen
            if self.offer(self._plan(chosen)) or not outcome.is_final:
                break
            # That plan met a limit only within the solver's tolerance. Rule it out, and ask again.
            program = program.without(outcome.chosen)
        return outcome
