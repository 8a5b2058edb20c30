"""The multiple-choice knapsack problem: take one point of each site, for the most value within the hours.

Its Lagrangian relaxation gives each point a reduced cost. Dynamic programming over the points that those leave, with
a Pareto frontier of hours and value at each stage, then solves it exactly whether or not the hours are whole numbers.

Sinha and Zoltners (1979), The multiple-choice knapsack problem. Operations Research 27, 503-515.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.optimize.site_frontier import Frontiers, undominated

# Dynamic programming gives up when its stages have this many candidates in all.
MOST_CANDIDATES = 3_000_000
# The search for a multiplier nearly always ends within a dozen steps, and any multiplier gives a true bound.
MOST_STEPS = 30


def best_multipliers(points: Frontiers, values: Floats, uses: Floats, most: Floats) -> Floats:
    """Return a Lagrange multiplier for each limit, `uses` x <= `most`, so as to make the bound low.

    The first limit is on hours. Its multiplier is found anew at each trial of another's, since the two trade off.
    """
    amounts, multipliers = np.vstack([values, uses]), np.zeros(len(most))
    prohibitive = 2 * np.ptp(values) / np.where(uses > 0, uses, np.inf).min(axis=1)

    def totals_at(limit: int, multiplier: float) -> Floats:
        multipliers[limit] = multiplier
        return lowest(0) if limit else amounts[:, points.first_best(values - multipliers @ uses)].sum(axis=1)

    def lowest(limit: int) -> Floats:
        """Minimize over one multiplier, and return the amounts of the fractional solution there."""
        over, row = totals_at(limit, 0.0), limit + 1
        if over[row] <= most[limit] or (under := totals_at(limit, prohibitive[limit]))[row] > most[limit]:
            return over
        # The bound is convex and piecewise linear. Each step tries the point where two of its tangents cross.
        for _ in range(MOST_STEPS):
            multipliers[[0, limit]] = 0.0
            extra = over - under
            found = totals_at(limit, max((extra[0] - multipliers @ extra[1:]) / extra[row], 0.0))
            if not under[row] < found[row] < over[row]:
                break
            over, under = (found, under) if found[row] > most[limit] else (over, found)
        mixed: Floats = under + (over - under) * (most[limit] - under[row]) / (over[row] - under[row])
        return mixed

    for limit in range(1, len(most)) or [0]:
        lowest(limit)
    return multipliers


@dataclass(frozen=True)
class Knapsack:
    """The points of each of the `stages`, and the Pareto frontier of hours and value `after` each number of stages."""

    hours: Floats
    values: Floats
    stages: list[Indices]
    after: list[tuple[Floats, Floats]]

    @classmethod
    def solved(cls, hours: Floats, values: Floats, stages: list[Indices], costs: Floats, gap: float) -> Self | None:
        """Keep the choices whose reduced `costs` add up to at most `gap`. Return None if they are too many."""
        after, spent, candidates = [(np.zeros(1), np.zeros(1))], np.zeros(1), 0
        for points in reversed(stages):
            if (candidates := candidates + len(points) * len(spent)) > MOST_CANDIDATES:
                return None
            point, state = np.nonzero(costs[points, None] + spent <= gap)
            point = points[point]
            used, gained = hours[point] + after[-1][0][state], values[point] + after[-1][1][state]
            kept = undominated(used, gained)
            after.append((used[kept], gained[kept]))
            spent = costs[point[kept]] + spent[state[kept]]
        return cls(hours, values, stages, after[::-1])

    def most_value(self, done: int, room: Floats) -> Floats:
        """Return the most that the stages after the first `done` can add within each of the hours in `room`."""
        hours, values = self.after[done]
        return np.concatenate([[-np.inf], values])[hours.searchsorted(room, side="right")]

    def least_hours(self, done: int, wanted: Floats) -> Floats:
        """Return the fewest hours in which those stages can add each of the values `wanted`."""
        hours, values = self.after[done]
        return np.concatenate([hours, [np.inf]])[values.searchsorted(wanted)]

    def best(self, room: float) -> Indices:
        """Return the point of each stage in the best choice within `room` hours."""
        chosen = np.zeros(len(self.stages), dtype=np.int64)
        for stage, points in enumerate(self.stages):
            rest = self.most_value(stage + 1, room - self.hours[points])
            chosen[stage] = points[(self.values[points] + rest).argmax()]
            room -= self.hours[chosen[stage]]
        return chosen

    def usable(self, room: float, wanted: float) -> Mask:
        """Mark the points that are in some choice of at least the value `wanted`, within `room` hours."""
        usable, used, gained = np.ones(len(self.hours), dtype=bool), np.zeros(1), np.zeros(1)
        for done, points in enumerate(self.stages, start=1):
            used, gained = self.hours[points, None] + used, self.values[points, None] + gained
            can_reach = gained + self.most_value(done, room - used) >= wanted
            usable[points] = can_reach.any(axis=1)
            kept = undominated(used := used[can_reach], gained := gained[can_reach])
            used, gained = used[kept], gained[kept]
        return usable
