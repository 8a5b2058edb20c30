"""Narrow a choice of sites with linear relaxations, and leave only what is near the margin to `milp`."""

import math
from dataclasses import replace

import numpy as np

from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.optimize.coverage import ROUNDING, Coverage
from pyanalytics.optimize.integer_program import Limit, Linear, maximize
from pyanalytics.optimize.linear_relaxation import relax

# The first solve is over this many sites nearest the margin. Its answer then settles most of the others.
CORE_SITES = 16


class Search:
    """The best plan so far, and the sites still `free` in any plan that is as good."""

    def __init__(self, coverage: Coverage, limits: list[Limit], allowed: Mask, locked: Mask, deadline: float) -> None:
        self.coverage, self.limits, self.deadline = coverage, limits, deadline
        self.taken = locked.copy()
        self.free = allowed & ~self.taken & (self.coverage.only_seen(self.taken) > 0)
        self.best: Mask | None = None

    def value(self, goal: Linear) -> float:
        return -math.inf if self.best is None else goal.value(self.coverage, self.best)

    def offer(self, chosen: Mask, goal: Linear) -> bool:
        """Keep a plan if it is the best so far. Return whether it is within the limits."""
        is_allowed = all(limit.amount.value(self.coverage, chosen) <= limit.most for limit in self.limits)
        if is_allowed and goal.value(self.coverage, chosen) > self.value(goal):
            self.best = chosen
        return is_allowed

    def settle(self, still_free: Mask, take: Mask) -> None:
        """Narrow the free sites. Both masks are over those sites alone."""
        sites = np.flatnonzero(self.free)
        self.taken[sites[take]] = True
        self.free[sites[~still_free]] = False

    def improve(self, goal: Linear) -> tuple[bool, float]:
        """Make the best plan optimal for `goal`. Return whether that is proven, and a ceiling on the goal."""
        ceiling = goal.value(self.coverage, self.taken | self.free if goal.per_boat else self.taken)
        if self.value(goal) >= ceiling:
            return True, ceiling
        # Counting twice-seen boats twice is a far smaller program, and often settles nearly every site.
        for with_pairs in (False, True):
            if self.free.sum() > CORE_SITES:
                ceiling = min(ceiling, self._narrow(goal, with_pairs))
        is_final, solved_ceiling = self._solve(goal, self.free, self.taken)
        return is_final, max(self.value(goal), min(ceiling, solved_ceiling))

    def _narrow(self, goal: Linear, with_pairs: bool) -> float:
        """Settle each site that no plan as good as the best can go against. Return a ceiling on the goal."""
        rest, objective, limits, fixed = self._remainder(goal, self.free, self.taken)
        if not with_pairs:
            rest = Coverage(rest.seen, rest.first[:0], rest.second[:0], rest.shared[:0])
        relaxation = relax(rest, objective, limits, self.deadline)
        ceiling, worth = fixed + relaxation.ceiling + ROUNDING * abs(fixed), relaxation.worth
        if with_pairs and (np.abs(worth) <= ceiling - self.value(goal)).sum() > CORE_SITES:
            self._solve_core(goal, worth)
        near = np.abs(worth) <= ceiling - self.value(goal)
        self.settle(near, ~near & (worth > 0))
        return ceiling

    def _solve_core(self, goal: Linear, worth: Floats) -> None:
        core = np.zeros(len(worth), dtype=bool)
        core[np.argsort(np.abs(worth), kind="stable")[:CORE_SITES]] = True
        free, taken = self.free.copy(), self.taken.copy()
        free[self.free], taken[self.free] = core, ~core & (worth > 0)
        self._solve(goal, free, taken)

    def _solve(self, goal: Linear, free: Mask, taken: Mask) -> tuple[bool, float]:
        rest, objective, limits, fixed = self._remainder(goal, free, taken)
        while (outcome := maximize(rest, objective, limits, self.deadline)).chosen is not None:
            chosen = taken.copy()
            chosen[free] = outcome.chosen
            if self.offer(chosen, goal) or not rest.sites:
                break
            # That plan met a limit only within the solver's tolerance. Rule it out, and ask again.
            limits.append(Limit(Linear(np.where(outcome.chosen, 1.0, -1.0)), int(outcome.chosen.sum()) - 1))
        return outcome.is_final, fixed + outcome.ceiling

    def _remainder(self, goal: Linear, free: Mask, taken: Mask) -> tuple[Coverage, Linear, list[Limit], float]:
        """Restate the problem over the `free` sites, and give the goal's value from the `taken` ones."""

        def narrowed(amount: Linear) -> Linear:
            return replace(amount, per_site=np.broadcast_to(amount.per_site, free.shape)[free])

        limits = [
            Limit(narrowed(limit.amount), limit.most - limit.amount.value(self.coverage, taken))
            for limit in self.limits
        ]
        return self.coverage.among(free, taken), narrowed(goal), limits, goal.value(self.coverage, taken)
