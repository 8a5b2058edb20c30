"""Spatial branch and bound over the sites' frontiers, which proves most rosters with no integer program.

A node is the points that each site may still take. There `separable_bound` turns the roster into a multiple-choice
knapsack problem, whose solution is an upper bound that counts whole shifts, as a linear relaxation cannot. The node
drops each point that is in no solution better than the incumbent. When that stalls, it lists those solutions and
counts their boats exactly. If they are too many, it splits one site's points in two.
"""

import math
import time

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.multiple_choice_knapsack import Knapsack, best_multipliers
from pyanalytics.optimize.reduced_cost_fixing import Search
from pyanalytics.optimize.roster_coverage import RosterProblem
from pyanalytics.optimize.separable_bound import SeparableBound
from pyanalytics.optimize.site_frontier import Frontiers

# A count of nodes, unlike a clock, gives the same roster on every machine.
MOST_NODES = 400
# A roster must be better by this much, relatively, to count as better.
BETTER = 1e-11
# A step has stalled when it leaves this share of the open points.
STALLED = 0.75
# The partial rosters that a listing holds at once, times the open sites.
MOST_LISTED = 150_000
# The charges are chosen as if the gap were at least this share of what the shortest shift adds at the margin.
LEAST_GAP = 0.2


def explore(search: Search[RosterProblem, Indices], root: Frontiers, upper_bound: float) -> float:
    """Improve the search's best roster, and return an upper bound. It is that roster's value if the tree is done."""
    stack = [(root, upper_bound)]
    for _ in range(MOST_NODES):
        if not stack or search.best is None or time.monotonic() >= search.deadline:
            break
        points, bound = stack.pop()
        node = _Node(search, search.best, points)
        bound, children = min(bound, node.upper_bound), node.children()
        stack += [(child, bound) for child in ([points] if children is None else children)]
        if children is None:
            break
    return max([search.value, *(bound for _, bound in stack)])


class _Node:
    """A better roster has at most `most_hours`, and `values` that add up to at least `wanted`."""

    def __init__(self, search: Search[RosterProblem, Indices], best: Indices, points: Frontiers) -> None:
        self._search, self._points = search, points
        problem = self._problem = search.problem
        if problem.target is None:
            fullest = points.most(points.hours).sum() * (1 + BETTER)
            self.most_hours, least_boats = min(problem.most_hours, fullest), search.value * (1 + BETTER)
        else:
            self.most_hours, least_boats = -search.value * (1 - BETTER), problem.least_boats
        self._limits = [(sites[points.site] * (points.hours > 0) * 1.0, most) for sites, most in problem.site_limits]
        self._bound = bound = SeparableBound(problem.staffing, points, problem.staffing.met(best))
        self._relax(bound.linear, least_boats - bound.constant)
        least_gap = LEAST_GAP * self.per_hour * problem.staffing.hours.min() + BETTER * least_boats
        self._charges = bound.charges(self.costs, max(self.gap, least_gap) or 1.0)
        self._relax(bound.linear + self._charges, least_boats - bound.constant)

    def _relax(self, values: Floats, wanted: float) -> None:
        """Relax the limits by Lagrange multipliers. Those on sites stay in `values`, and that on hours does not."""
        points = self._points
        limits = [(points.hours, self.most_hours), *self._limits]
        uses, most = np.array([uses for uses, _ in limits]), np.array([most for _, most in limits])
        multipliers = best_multipliers(points, values, uses, most)
        self.per_hour, self._per_site = multipliers[0], multipliers[1:]
        self.values, self.wanted = values - self._per_site @ uses[1:], wanted - self._per_site @ most[1:]
        merit = self.values - self.per_hour * points.hours
        best = points.most(merit)
        self.costs = best[points.site] - merit
        self.gap = float(best.sum() + self.per_hour * most[0] - self.wanted)
        if (uses[:, points.starts].sum(axis=1) > most).any():
            self.gap = -math.inf

    @property
    def upper_bound(self) -> float:
        per_unit = 1.0 if self._problem.target is None else self.per_hour
        return self._search.value + BETTER * abs(self._search.value) + (self.gap / per_unit if per_unit else math.inf)

    def children(self) -> list[Frontiers] | None:
        """Return what is left to search, the most promising last, or None if the bound is too weak to go on."""
        if self.gap < 0:
            return []
        points, value, kept = self._points, self._search.value, self.costs <= self.gap
        if self._has_narrowed(kept):
            return [points.only(kept)]
        # Where the whole knapsack problem is too large, its core may still give a better roster.
        for gap in self.gap / 8.0 ** np.arange(3):
            settled, stages = self._stages(self.costs <= gap)
            if knapsack := Knapsack.solved(points.hours, self.values, stages, self.costs, gap):
                break
        else:
            return None
        room, wanted = self.most_hours - points.hours[settled].sum(), self.wanted - self.values[settled].sum()
        fewest = knapsack.least_hours(0, np.array([wanted]))[0]
        if is_possible := fewest <= room:
            # The bound overstates the boats, so a target may need more than the fewest hours.
            for spare in [1] if self._problem.target is None else [BETTER, 1 / 9, 1 / 3, 1]:
                self._offer(settled, knapsack.best(room - (1 - spare) * (room - fewest)))
                if self._search.value > value:
                    break
        if gap < self.gap:
            if is_possible and self._search.value == value:
                self._list(knapsack, kept, settled, room, wanted)
            return [points.only(kept)] if self._search.value > value else None
        if not is_possible:
            return []
        kept &= knapsack.usable(room, wanted)
        if not np.logical_or.reduceat(kept, points.starts).all():
            return []
        if self._search.value == value and not self._has_narrowed(kept):
            if self._list(knapsack, kept, settled, room, wanted):
                return []
            if self._search.value == value:
                return self._halves(kept)
        return [points.only(kept)]

    def _has_narrowed(self, kept: Mask) -> bool:
        sites = len(self._points.starts)
        return bool(kept.sum() - sites < STALLED * (len(kept) - sites))

    def _stages(self, kept: Mask) -> tuple[Indices, list[Indices]]:
        """Return the points of the sites that have only one, and those of each other site, the most charged first."""
        points, at = self._points, np.flatnonzero(kept)
        starts = np.searchsorted(at, points.starts)
        counts = np.diff(starts, append=len(at))
        order = np.argsort(-points.most(self._charges * kept), kind="stable")
        return at[starts[counts == 1]], [
            at[starts[site] : starts[site] + counts[site]] for site in order[counts[order] > 1]
        ]

    def _offer(self, settled: Indices, chosen: Indices) -> None:
        self._search.offer(self._points.roster(self._problem, np.concatenate([settled, chosen])))

    def _list(self, knapsack: Knapsack, kept: Mask, settled: Indices, room: float, wanted: float) -> bool:
        """Offer the best roster, by a beam search over the stages. Return whether the beam held every candidate."""
        points, width = self._points, max(MOST_LISTED // (len(knapsack.stages) + 1), 1)
        as_new, as_old = self._bound.terms(np.arange(len(kept)))
        sites = points.site[[stage[0] for stage in knapsack.stages]]
        between = self._problem.staffing.between[sites]
        uses = np.array([uses for uses, _ in self._limits]).reshape(-1, len(kept)).T
        sites_left = np.array([[most for _, most in self._limits]]) - uses[settled].sum(axis=0)
        chosen, used, gained, is_whole = np.zeros((1, 0), dtype=np.int64), np.zeros(1), np.zeros(1), True
        for done, stage in enumerate(knapsack.stages, start=1):
            stage, boats = stage[kept[stage]], between[[done - 1]].toarray()[0, sites[: done - 1]]
            # Between two sites that are decided, the true product replaces the charges.
            excess = as_new[stage] @ (boats @ as_old[chosen]).T
            used, gained = points.hours[stage, None] + used, self.values[stage, None] + gained - excess
            most = gained + knapsack.most_value(done, room - used)
            point, state = np.nonzero((most >= wanted) & (uses[stage, None] <= sites_left).all(axis=2))
            if len(point) > width:
                hours = used[point, state] + knapsack.least_hours(done, wanted - gained[point, state])
                first = self._ranked(most[point, state], hours)[:width]
                point, state, is_whole = point[first], state[first], False
            chosen, used, gained = (
                np.column_stack([chosen[state], stage[point]]),
                used[point, state],
                gained[point, state],
            )
            sites_left = sites_left[state] - uses[stage[point]]
        # What the multipliers paid for unused sites is no boats.
        gained -= sites_left @ self._per_site
        if len(reached := np.flatnonzero(gained >= wanted)):
            self._offer(settled, chosen[reached[self._ranked(gained[reached], used[reached])[0]]])
        return is_whole

    def _ranked(self, boats: Floats, hours: Floats) -> Indices:
        return np.lexsort((hours, -boats) if self._problem.target is None else (-boats, hours))

    def _halves(self, kept: Mask) -> list[Frontiers]:
        """Split the site with the largest charge near the margin. The half with its best point is last."""
        points = self._points
        is_open = np.add.reduceat(kept, points.starts, dtype=int) > 1
        urgency = points.most(kept * (self._charges + BETTER * self.gap) / (self.costs + (self.gap or 1.0)))
        own = np.flatnonzero(kept & (points.site == np.where(is_open, urgency, -1).argmax()))
        middle = np.clip(np.searchsorted(points.met[own], points.met[own[[0, -1]]].mean()), 1, len(own) - 1)
        dropped = sorted(np.split(own, [middle]), key=lambda half: self.costs[half].min())
        return [points.only(kept & ~np.isin(np.arange(len(kept)), half)) for half in dropped]
