"""The choice of stations as an integer program, and its search by reduced-cost fixing.

There is a binary for each site, and a product for each pair of sites that share boats. The boats inspected are those
that the chosen sites see, less those that they see twice.
"""

import time
from dataclasses import dataclass, replace

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.optimize.integer_program import Program
from pyanalytics.optimize.reduced_cost_fixing import Search

# The core problem has this many sites. Its solution then fixes most of the others.
CORE_SITES = 16


@dataclass(frozen=True)
class Linear:
    """A sum over the chosen sites, plus a multiple of the boats that they inspect."""

    per_site: Floats | float = 0.0
    per_boat: float = 0.0

    def value(self, coverage: Coverage, chosen: Mask) -> float:
        return float((self.per_site * chosen).sum()) + self.per_boat * coverage.inspected(chosen)

    def coefficients(self, rest: Coverage, free: Mask) -> Floats:
        """Return its row in a program over the `free` sites, whose boats are those of `rest`."""
        per_site = np.broadcast_to(self.per_site, free.shape)[free]
        return np.concatenate([per_site + self.per_boat * rest.seen, -self.per_boat * rest.shared])


BOATS = Linear(per_boat=1.0)
STATIONS = Linear(per_site=1.0)


@dataclass(frozen=True)
class StationProgram:
    """Maximize `goal`, where each of `limits` is an amount and the most that a plan may have of it."""

    coverage: Coverage
    goal: Linear
    limits: list[tuple[Linear, float]]

    def value(self, chosen: Mask) -> float:
        return self.goal.value(self.coverage, chosen)

    def permits(self, chosen: Mask) -> bool:
        return all(amount.value(self.coverage, chosen) <= most for amount, most in self.limits)

    def over(self, free: Mask, taken: Mask, with_pairs: bool = True) -> Program:
        """State it over the `free` sites. Without pairs, a boat that is seen twice counts twice."""
        rest = self.coverage.among(free, taken)
        if not with_pairs:
            rest = replace(rest, alone=rest.seen, first=rest.first[:0], second=rest.second[:0], shared=rest.shared[:0])
        program = Program.with_products(self.value(taken), self.goal.coefficients(rest, free), rest.first, rest.second)
        return program.with_limits(
            (amount.coefficients(rest, free), most - amount.value(self.coverage, taken)) for amount, most in self.limits
        )


class StationSearch(Search[StationProgram, Mask]):
    """Its binaries are the sites."""

    def _plan(self, chosen: Mask) -> Mask:
        return chosen

    def _program(self, free: Mask, taken: Mask) -> Program:
        return self.problem.over(free, taken)

    def _narrow(self) -> float:
        bound = self.problem.value(self.taken | self.free if self.problem.goal.per_boat else self.taken)
        # Without pairs the program is far smaller, and it often fixes nearly every site.
        for with_pairs in (False, True):
            if self.value >= bound or self.free.sum() <= CORE_SITES or time.monotonic() >= self.deadline:
                break
            if relaxed := self.problem.over(self.free, self.taken, with_pairs).relax(self.deadline):
                bound, costs = min(bound, relaxed.upper_bound), relaxed.reduced_costs
                if with_pairs and self._unfixed(relaxed).sum() > CORE_SITES:
                    self._solve_core(np.argsort(np.abs(costs), kind="stable")[:CORE_SITES], costs > 0)
                self.settle(self._unfixed(relaxed), costs > 0)
        return bound
