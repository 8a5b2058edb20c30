"""What an area does today, and which hours a roster moves."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, sum_by
from pyanalytics.planning.area import Area, inspected, rows_of, tidy
from pyanalytics.planning.results import Change, Plan


@dataclass(frozen=True)
class Today:
    """The share of each site's boats that is `met` today, the `share` of the area's that this inspects, and the hours.

    Stations have no hours.
    """

    met: Floats
    share: float | None
    sites: int
    hours: float | None


def today_of(area: Area) -> Today | None:
    """Stations compare with today's stations where the sites list them, and any other plan with the hours worked."""
    question, worked = area.question, area.worked
    if question.stations_today is not None and not question.is_roster:
        met = area.among(set(question.stations_today)).astype(np.float64)
        sites, hours = int(met.sum()), None
    elif len(worked["node"]):
        sites, hours = len(np.unique(worked["node"])), tidy(math.fsum(worked["hours_paid"]))
        met = np.minimum(sum_by(worked["node"], worked["share_met"], area.boats.sites), 1.0)
        met *= question.compliance or 1.0
    else:
        return None
    share = tidy(inspected(area.boats, met) / area.boats.total) if area.boats.total else None
    return Today(met, share, sites, hours)


def changes(area: Area, plan: Plan) -> tuple[Change, ...]:
    """Set a roster's hours beside last season's, for each ramp and shift that has either.

    A request's own shifts are not those that the records were cut into, so then only whole ramps compare.
    """
    by_shift = not area.question.shifts
    hours: dict[tuple[int, str | None, str | None], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for row in rows_of(area.worked):
        hours[row["node"], row["ramp"], row["shift"] if by_shift else None][0] += row["hours_paid"]
    for line in plan.roster:
        hours[area.node_of[line.site_id], line.ramp, line.shift if by_shift else None][1] += line.hours
    names = {(row["node"], row["ramp"]): row["ramp_name"] for row in rows_of(area.ramps)}
    order: dict[str | None, int] = {each.shift: number for number, each in enumerate(plan.shifts)}
    return tuple(
        Change(*area.identity(node), ramp, names.get((node, ramp)), shift, *map(tidy, hours[node, ramp, shift]))
        for node, ramp, shift in sorted(hours, key=lambda key: (key[0], key[1] or "", order.get(key[2], len(order))))
    )
