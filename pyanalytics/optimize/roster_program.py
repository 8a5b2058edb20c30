"""A roster as 0/1 choices, for SciPy's `linprog` and `milp`.

A choice is a crew of 1, 2, 4, ... inspectors at one site on one kind of shift, so that a site's crews can add up to
any number that its ramps allow. Where the number of sites is limited, a further choice opens each site.
Two crews at the two ends of a route meet some boats twice. A continuous variable is 1 when both are chosen.
"""

import math
import time
import warnings
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from pyanalytics.errors import PyanalyticsError
from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.integer_program import INFEASIBLE, OPTIMAL, OPTIONS, TIME_LIMIT, Outcome, scale_for
from pyanalytics.optimize.roster_coverage import RosterProblem

# Only the heaviest pairs of crews go to the solver, which bounds its memory. Leaving one out keeps a ceiling true.
MOST_PAIRS = 200_000
# The relaxations have done what HiGHS's presolve and heuristics would, in less time.
SHORTCUTS = {"presolve": False} | {
    f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}


@dataclass(frozen=True)
class Choices:
    """Each choice's site, shift and inspectors (none, if it opens a site). They obey `rows` x <= `most`."""

    site: Indices
    shift: Indices
    inspectors: Indices
    rows: sparse.csc_array
    most: Floats

    @classmethod
    def of(cls, problem: RosterProblem) -> Self:
        site, shift, inspectors = _crews(problem)
        limited = np.zeros(len(problem.allowed), dtype=bool)
        for sites, _ in problem.site_limits:
            limited |= sites & (problem.capacity > 0)
        opened, crews = np.flatnonzero(limited), len(site)
        site = np.concatenate([site, opened])
        shift, inspectors = np.pad(shift, (0, len(opened))), np.pad(inspectors, (0, len(opened)))

        each = sparse.eye_array(len(site), format="csr")
        crews_at = sparse.csr_array((np.ones(crews), (site[:crews], np.arange(crews))), (len(limited), len(site)))
        behind = np.flatnonzero(limited[site[:crews]])
        blocks: list[tuple[Any, float]] = [
            (-crews_at[np.flatnonzero(problem.locked)], -1),
            (each[behind] - each[crews + np.searchsorted(opened, site[behind])], 0),
            *((sparse.csr_array([sites[site] * (inspectors == 0) * 1.0]), most) for sites, most in problem.site_limits),
        ]
        bounds = np.concatenate([np.full(block.shape[0], float(most)) for block, most in blocks])
        return cls(site, shift, inspectors, sparse.csc_array(sparse.vstack([block for block, _ in blocks])), bounds)

    def roster(self, problem: RosterProblem, chosen: Mask) -> Indices:
        """Add up the chosen crews. Of shifts that are alike, the first is filled first."""
        ramps, roster = problem.staffing.ramps, np.zeros(problem.staffing.reach.shape, dtype=np.int64)
        np.add.at(roster, (self.site[chosen], self.shift[chosen]), self.inspectors[chosen])
        for alike in _alike_shifts(problem):
            roster[:, alike] = np.clip(roster[:, alike[:1]] - np.outer(ramps, range(len(alike))), 0, ramps[:, None])
        return roster


def _alike_shifts(problem: RosterProblem) -> list[Indices]:
    """Group the shifts with the same hours and share, since a solver would try them in every order."""
    _, kind = np.unique([problem.staffing.hours, problem.staffing.share], axis=1, return_inverse=True)
    return [np.flatnonzero(kind == each) for each in range(kind.max() + 1)]


def _crews(problem: RosterProblem) -> Indices:
    crews = [np.zeros((3, 0), dtype=np.int64)]
    for alike in _alike_shifts(problem):
        affordable = np.floor(problem.most_hours / problem.staffing.hours[alike[0]])
        left, size = np.minimum(problem.capacity * len(alike), affordable).astype(np.int64), 1
        while len(sites := np.flatnonzero(left)):
            crews.append(np.array([sites, np.full(len(sites), alike[0]), np.minimum(left[sites], size)]))
            left, size = np.maximum(left - size, 0), 2 * size
    return np.hstack(crews)


@dataclass(frozen=True)
class Program:
    """Maximize `fixed` + `gains` x where `rows` x <= `most`. The first variables are the choices, of 0 or 1.

    `on_shift` has a row for each shift, with each choice's inspectors on it.
    With a target, the last row is minus the boats, times `target_scale`.
    """

    on_shift: sparse.csr_array
    fixed: float
    gains: Floats
    rows: sparse.csr_array
    most: Floats
    target_scale: float | None

    def price_of_a_boat(self, prices: Floats) -> float:
        """Say what a boat adds to the goal, given the price of each row."""
        return 1.0 if self.target_scale is None else float(prices[-1]) * self.target_scale

    def without(self, chosen: Mask) -> Self:
        """Rule out one set of choices."""
        row = sparse.csr_array([np.pad(np.where(chosen, 1.0, -1.0), (0, len(self.gains) - len(chosen)))])
        rows = sparse.csr_array(sparse.vstack([row, self.rows]))
        return replace(self, rows=rows, most=np.append(chosen.sum() - 1, self.most))

    def solve(self, deadline: float) -> Outcome:
        """Solve to a relative gap of 0, or until `time.monotonic()` passes `deadline`."""
        scale, (shifts, choices) = scale_for(self.gains), self.on_shift.shape
        pairs = len(self.gains) - choices
        # Crews on one shift cost the same, so ruling out one only lets in the next. Branching on their number does not.
        totals = sparse.hstack([self.on_shift, sparse.csr_array((shifts, pairs)), -sparse.eye_array(shifts)])
        rows = sparse.hstack([self.rows, sparse.csr_array((len(self.most), shifts))])
        options: Any = {**OPTIONS, **SHORTCUTS, "time_limit": max(deadline - time.monotonic(), 0.0)}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Unrecognized options")
            result = milp(
                np.pad(-self.gains * scale, (0, shifts)),
                constraints=[LinearConstraint(rows, ub=self.most), LinearConstraint(totals, 0, 0)],
                integrality=np.repeat([1, 0, 1], [choices, pairs, shifts]),
                bounds=Bounds(0, np.concatenate([np.ones(choices + pairs), self.on_shift.sum(axis=1)])),
                options=options,
            )
        if result.status == INFEASIBLE:
            return Outcome(None, -math.inf, True)
        if result.status not in (OPTIMAL, TIME_LIMIT):
            raise PyanalyticsError(f"The solver failed: {result.message}")
        ceiling = math.inf if result.mip_dual_bound is None else self.fixed - result.mip_dual_bound / scale
        return Outcome(None if result.x is None else result.x[:choices] > 0.5, ceiling, result.status == OPTIMAL)


class Remainder:
    """The `free` choices, once the `taken` ones are made: each one's `site`, and the share `met` of its boats."""

    def __init__(self, problem: RosterProblem, choices: Choices, free: Mask, taken: Mask) -> None:
        staffing, settled = problem.staffing, choices.roster(problem, taken)
        shift, inspectors = choices.shift[free], choices.inspectors[free]
        self.problem, self.site, self.met_by_taken = problem, choices.site[free], staffing.met(settled)
        self.met = inspectors * staffing.reach[self.site, shift]
        self._boats = self.met * staffing.unmet(self.met_by_taken)[self.site]
        self._hours = inspectors * staffing.hours[shift]
        self._on_shift = sparse.csr_array((inspectors, (shift, np.arange(len(shift)))))
        self._boats_taken, self._hours_taken = staffing.inspected(settled), staffing.hours_of(settled)
        rows, room = sparse.csr_array(choices.rows[:, free]), choices.most - choices.rows @ taken.astype(float)
        # Most rows are about sites that are settled, and can no longer be broken.
        can_break = (rows + abs(rows)).sum(axis=1) / 2 > room
        self._rows, self._room = rows[can_break], room[can_break]

    def program(self, paired: Mask, less_boats: Floats | float = 0.0) -> Program:
        """State the program. Boats met twice count only between `paired` choices."""
        problem, count = self.problem, len(self.site)
        first, second, twice = _pairs(problem.staffing.between, self.site, self.met * paired)
        pair, width = np.arange(len(twice)), count + len(twice)
        boats, hours = np.concatenate([self._boats - less_boats, -twice]), np.pad(self._hours, (0, len(pair)))
        both = (np.tile(pair, 3), np.concatenate([first, second, count + pair]))
        rows = [
            sparse.csr_array((np.repeat([1.0, 1.0, -1.0], len(pair)), both), (len(pair), width)),
            sparse.csr_array((self._rows.data, self._rows.indices, self._rows.indptr), (len(self._room), width)),
        ]
        most = [np.ones(len(pair)), self._room]
        limits = (hours, problem.most_hours - self._hours_taken), (-boats, self._boats_taken - problem.least_boats)
        for row, left in limits:
            if math.isfinite(left):
                rows.append(sparse.csr_array([row * scale_for(row)]))
                most.append(np.array([left * scale_for(row)]))
        stated = sparse.csr_array(sparse.vstack(rows)), np.concatenate(most)
        if problem.target is None:
            return Program(self._on_shift, self._boats_taken, boats, *stated, None)
        return Program(self._on_shift, -self._hours_taken, -hours, *stated, scale_for(boats))


def _pairs(between: sparse.csr_array, site: Indices, met: Floats) -> tuple[Indices, Indices, Floats]:
    """List the pairs of crews that meet the same boats, and how many."""
    crews = np.flatnonzero(met)
    meets = sparse.csr_array((met[crews], (crews, site[crews])), (len(site), between.shape[0]))
    twice = sparse.triu(meets @ between @ meets.T, format="coo")
    kept = np.argsort(-twice.data, kind="stable")[:MOST_PAIRS]
    return twice.row[kept].astype(np.int64), twice.col[kept].astype(np.int64), twice.data[kept]
