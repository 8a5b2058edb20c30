"""Settle most of a roster's choices with linear relaxations, and leave those near the margin to `milp`.

Few boats are met at both ends, so a relaxation starts by ignoring them. It counts them only between the crews that an
earlier relaxation chose or nearly chose, which keeps a whole state's program small.
"""

import math
import time

import numpy as np

from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.integer_program import Outcome
from pyanalytics.optimize.roster_coverage import RosterProblem
from pyanalytics.optimize.roster_program import Choices, Remainder
from pyanalytics.optimize.roster_relaxation import RosterRelaxation, relax_roster

# This many choices are few enough for `milp` to be quicker than another relaxation.
CORE = 24
# Narrowing has stalled when it leaves this share of the choices free.
STALLED = 0.8
# More pairs are worth adding while their lack is behind this share of the gap.
LOOSE = 0.05
# A roster this close, relatively, to the solver's ceiling has reached it.
TOLERANCE = 1e-9


class RosterSearch:
    """The best roster so far, and the choices still `free` in any roster that is as good."""

    def __init__(self, problem: RosterProblem, deadline: float) -> None:
        self.problem, self.deadline, self.choices = problem, deadline, Choices.of(problem)
        self.free = np.ones(len(self.choices.site), dtype=bool)
        self.taken, self.paired = ~self.free, ~self.free
        self.best: Indices | None = None
        self.value = -math.inf

    def offer(self, roster: Indices) -> bool:
        """Keep a roster if it is the best so far. Return whether it is within the limits."""
        is_permitted = self.problem.permits(roster)
        if is_permitted and (value := self.problem.value(roster)) > self.value:
            self.best, self.value = roster, value
        return is_permitted

    def turn_to(self, problem: RosterProblem, roster: Indices) -> None:
        """Go on from `roster` with another goal, whose limits admit only rosters as good for the old one."""
        self.problem, self.best, self.value = problem, roster, problem.value(roster)

    def improve(self) -> tuple[bool, float]:
        """Make the best roster optimal. Return whether that is proven, and a ceiling on the goal."""
        ceiling = min(self.problem.ceiling, self._narrow())
        if self.value >= ceiling:
            return True, self.value
        solved = self._solve(self.free, self.taken)
        ceiling = max(self.value, min(ceiling, solved.ceiling))
        return solved.is_final and math.isclose(self.value, ceiling, rel_tol=TOLERANCE), ceiling

    def _narrow(self) -> float:
        """Settle each choice that no roster as good as the best can go against. Return a ceiling on the goal."""
        ceiling = math.inf
        while self.free.sum() > CORE and (relaxed := self._relax()) is not None:
            ceiling, unpaired = min(ceiling, relaxed.ceiling), ~self.paired[self.free]
            guessed = int((unpaired & (relaxed.fractions > 0)).sum())
            if not guessed and self._is_near(relaxed).sum() > 4 * CORE:
                self._solve_core(relaxed)
            # Pairing the crews that the relaxation chose, or that hold the ceiling up, tightens the next one.
            is_loose = guessed or relaxed.worth[unpaired].clip(0).sum() > LOOSE * (relaxed.ceiling - self.value)
            promising = np.lexsort((-relaxed.worth, -relaxed.fractions, ~unpaired))
            self.paired[np.flatnonzero(self.free)[promising[: guessed + CORE + (~unpaired).sum() // 4]]] = True
            near = self._is_near(relaxed)
            self.taken[self.free] = ~near & (relaxed.worth > 0)
            self.free[self.free] = near
            if near.mean() > STALLED and not is_loose:
                break
        return ceiling

    def _is_near(self, relaxed: RosterRelaxation) -> Mask:
        return np.abs(relaxed.worth) <= relaxed.ceiling - self.value

    def _relax(self) -> RosterRelaxation | None:
        if time.monotonic() >= self.deadline:
            return None
        best = 0 * self.problem.fullest if self.best is None else self.best
        self.paired |= best[self.choices.site, self.choices.shift] > 0
        rest = Remainder(self.problem, self.choices, self.free, self.taken)
        return relax_roster(rest, self.paired[self.free], self.problem.staffing.met(best), self.deadline)

    def _solve_core(self, relaxed: RosterRelaxation) -> None:
        """Look for a better roster among the choices that the relaxation was least sure of."""
        fractions, core = relaxed.fractions, np.zeros(len(relaxed.worth), dtype=bool)
        doubt = np.lexsort((np.abs(relaxed.worth), -np.minimum(fractions, 1 - fractions), ~self.paired[self.free]))
        core[doubt[: 2 * CORE]] = True
        free, taken = self.free.copy(), self.taken.copy()
        free[self.free], taken[self.free] = core, ~core & (fractions > 0.5)
        self._solve(free, taken)

    def _solve(self, free: Mask, taken: Mask) -> Outcome:
        if not free.any():
            self.offer(self.choices.roster(self.problem, taken))
            return Outcome(None, self.value, is_final=True)
        if time.monotonic() >= self.deadline:
            return Outcome(None, math.inf, is_final=False)
        program = Remainder(self.problem, self.choices, free, taken).program(paired=free[free])
        while (outcome := program.solve(self.deadline)).chosen is not None:
            chosen = taken.copy()
            chosen[free] = outcome.chosen
            if self.offer(self.choices.roster(self.problem, chosen)) or not outcome.is_final:
                break
            # That roster met a limit only within the solver's tolerance. Rule it out, and ask again.
            program = program.without(outcome.chosen)
        return outcome
