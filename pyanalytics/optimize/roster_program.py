"""A roster as an integer program, by binary expansion.

A binary is a team of 1, 2, 4, ... inspectors in one group of ramps on one kind of shift, so that teams can add up to
any number that the group allows. Where the number of sites is limited, a further binary opens each site. Two teams at
the two ends of a route meet some boats twice, which their product counts.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.integer_program import Program, scale_for
from pyanalytics.optimize.roster_coverage import RosterProblem

# Only the heaviest pairs of teams go to the solver, which bounds its memory. Leaving one out keeps a bound true.
MOST_PAIRS = 200_000


@dataclass(frozen=True)
class Choices:
    """Each binary's group, shift and inspectors (none, if it opens its group's site). They obey `rows` x <= `most`."""

    group: Indices
    shift: Indices
    inspectors: Indices
    rows: sparse.csc_array
    most: Floats

    @classmethod
    def of(cls, problem: RosterProblem) -> Self:
        staffing, (group, shift, inspectors) = problem.staffing, _teams(problem)
        limited = np.zeros(len(problem.allowed), dtype=bool)
        for sites, _ in problem.site_limits:
            limited |= sites
        openable = np.flatnonzero(limited[staffing.site_of] & (problem.capacity > 0))
        (opened, first), teams = np.unique(staffing.site_of[openable], return_index=True), len(group)
        group = np.concatenate([group, openable[first]])
        shift, inspectors = np.pad(shift, (0, len(opened))), np.pad(inspectors, (0, len(opened)))

        site, hours = staffing.site_of[group], inspectors * staffing.hours[shift]
        each = sparse.eye_array(len(site), format="csr")
        teams_at = sparse.csr_array((np.ones(teams), (site[:teams], np.arange(teams))), (len(limited), len(site)))
        behind = np.flatnonzero(limited[site[:teams]])
        blocks: list[tuple[Any, float]] = [
            (-teams_at[np.flatnonzero(problem.locked)], -1),
            (each[behind] - each[teams + np.searchsorted(opened, site[behind])], 0),
            *((sparse.csr_array([sites[site] * (inspectors == 0) * 1.0]), most) for sites, most in problem.site_limits),
            *(
                (sparse.csr_array([-hours * groups[group]]), -least * (1 - ROUNDING))
                for groups, least in problem.least_hours
            ),
        ]
        bounds = np.concatenate([np.full(block.shape[0], float(most)) for block, most in blocks])
        return cls(group, shift, inspectors, sparse.csc_array(sparse.vstack([block for block, _ in blocks])), bounds)

    def roster(self, problem: RosterProblem, chosen: Mask) -> Indices:
        """Add up the chosen teams. Of shifts that are alike, the first is filled first."""
        ramps, roster = problem.staffing.ramps, np.zeros(problem.staffing.reach.shape, dtype=np.int64)
        np.add.at(roster, (self.group[chosen], self.shift[chosen]), self.inspectors[chosen])
        for alike in _alike_shifts(problem):
            roster[:, alike] = np.clip(roster[:, alike[:1]] - np.outer(ramps, range(len(alike))), 0, ramps[:, None])
        return roster


def _alike_shifts(problem: RosterProblem) -> list[Indices]:
    """Group the shifts with the same hours and share, since a solver would try them in every order."""
    _, kind = np.unique([problem.staffing.hours, problem.staffing.share], axis=1, return_inverse=True)
    return [np.flatnonzero(kind == each) for each in range(kind.max() + 1)]


def _teams(problem: RosterProblem) -> Indices:
    teams = [np.zeros((3, 0), dtype=np.int64)]
    for alike in _alike_shifts(problem):
        affordable = np.floor(problem.most_hours / problem.staffing.hours[alike[0]])
        left, size = np.minimum(problem.capacity * len(alike), affordable).astype(np.int64), 1
        while len(groups := np.flatnonzero(left)):
            teams.append(np.array([groups, np.full(len(groups), alike[0]), np.minimum(left[groups], size)]))
            left, size = np.maximum(left - size, 0), 2 * size
    return np.hstack(teams)


class Remainder:
    """The `free` choices, once the `taken` ones are made: each one's `site`, and the share `met` of its boats."""

    def __init__(self, problem: RosterProblem, choices: Choices, free: Mask, taken: Mask) -> None:
        staffing, settled = problem.staffing, choices.roster(problem, taken)
        shift, inspectors = choices.shift[free], choices.inspectors[free]
        self.problem, self.site, self.met_by_taken = (
            problem,
            staffing.site_of[choices.group[free]],
            staffing.met(settled),
        )
        self.met = inspectors * staffing.reach[choices.group[free], shift]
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
        problem = self.problem
        first, second, twice = _pairs(problem.staffing.between, self.site, self.met * paired)
        boats, hours = np.concatenate([self._boats - less_boats, -twice]), np.pad(self._hours, (0, len(twice)))
        self.boats_scale = scale_for(boats)
        goal = (self._boats_taken, boats) if problem.target is None else (-self._hours_taken, -hours)
        limits = (hours, problem.most_hours - self._hours_taken), (-boats, self._boats_taken - problem.least_boats)
        program = Program.with_products(*goal, first, second).with_rows(self._rows, self._room).with_limits(limits)
        # Teams on one shift cost the same, so ruling out one only lets in the next. Branching on their number does not.
        return replace(program, counts=self._on_shift)


def _pairs(between: sparse.csr_array, site: Indices, met: Floats) -> tuple[Indices, Indices, Floats]:
    """List the pairs of teams that meet the same boats, and how many."""
    teams = np.flatnonzero(met)
    meets = sparse.csr_array((met[teams], (teams, site[teams])), (len(site), between.shape[0]))
    twice = sparse.triu(meets @ between @ meets.T, format="coo")
    kept = np.argsort(-twice.data, kind="stable")[:MOST_PAIRS]
    return twice.row[kept].astype(np.int64), twice.col[kept].astype(np.int64), twice.data[kept]
