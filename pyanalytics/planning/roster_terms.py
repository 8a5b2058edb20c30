"""Find a request's least hours, and a given roster's lines, among the area's ramps and shifts."""

from collections.abc import Iterator, Sequence

import numpy as np

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.inputs.sites.ids import spelling_key
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.optimize.roster_coverage import Staffing
from pyanalytics.planning.area import Area
from pyanalytics.planning.season import RampGroup, find_ramp


def least_hours(area: Area, groups: Sequence[RampGroup], staffing: Staffing) -> Iterator[tuple[Mask, float]]:
    """Yield the groups that each minimum is for, with its hours."""
    for minimum in area.question.min_hours:
        node, where = area.node_of.get(minimum["site_id"] or ""), minimum["where"]
        among = staffing.site_of == node
        if minimum["ramp"] is not None:
            among = np.arange(len(groups)) == find_ramp(groups, node, minimum["ramp"], where)
        if not area.problem.allowed[site := staffing.site_of[among][0]]:
            raise InputError(f"{where}: {quoted(area.label(site))} is locked out or cannot be staffed.")
        if minimum["hours"] > (most := staffing.ramps[among].sum() * staffing.hours.sum()) * (1 + ROUNDING):
            raise InputError(f"{where}: staffing it on every shift takes only {counted(most, 'hour')}. Ask for fewer.")
        if minimum["hours"]:
            yield among, minimum["hours"]


def given_roster(area: Area, groups: Sequence[RampGroup], shifts: Sequence[str]) -> Indices:
    """Return the inspectors of the roster that is to be scored, by group and shift."""
    roster = np.zeros((len(groups), len(shifts)), dtype=np.int64)
    numbers = {spelling_key(name): number for number, name in enumerate(shifts)}
    for line in area.question.roster or ():
        where, node = line["where"], area.node_of[line["site_id"]]
        if (shift := numbers.get(spelling_key(line["shift"]))) is None:
            raise InputError(
                f"{where}: no shift with boats is called {quoted(line['shift'])}. They are {listed(shifts, 12)}."
            )
        group = find_ramp(groups, node, line["ramp"], where)
        roster[group, shift] += line["inspectors"]
        if roster[group, shift] > groups[group].ramps:
            raise InputError(
                f"{where}: this puts {counted(roster[group, shift], 'inspector')} on one shift at "
                f"{counted(groups[group].ramps, 'ramp')} of {quoted(area.label(node))}. Keep to one a ramp, or pass "
                "--ramps if it has more."
            )
    return roster
