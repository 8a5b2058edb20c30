"""What other budgets of hours would inspect: more and fewer than a roster's, and last season's."""

import math
from dataclasses import replace

from pyanalytics.errors import counted
from pyanalytics.optimize.greedy_roster import quick_rosters
from pyanalytics.planning import season
from pyanalytics.planning.area import NOT_NESTED, inspected, objective, tidy
from pyanalytics.planning.intervals import assessed
from pyanalytics.planning.results import CurvePoint, Plan
from pyanalytics.planning.rosters import Rosters
from pyanalytics.planning.today import changes

MORE = 1.1
# The curve's budgets, as multiples of the plan's.
CURVE = (0.25, 0.5, 0.75, 1.0, MORE, 1.25, 1.5, 2.0)


def with_outlook(rosters: Rosters, plan: Plan) -> Plan:
    """Add all that a roster says beyond its own lines."""
    area = rosters.area
    plan = _with_last_season(rosters, plan if plan.status == "given" else _with_curve(rosters, plan))
    staffed = {(area.node_of[line.site_id], line.ramp) for line in plan.roster}
    area.notes += season.assumptions(area, [group for group in rosters.groups if (group.node, group.ramp) in staffed])
    return plan


def _with_curve(rosters: Rosters, plan: Plan) -> Plan:
    """Add the curve of boats against hours, and what a further tenth of the hours would add."""
    area, used = rosters.area, plan.hours or 0.0
    budget = used if area.problem.money is None or area.problem.target is not None else area.problem.money
    if not budget or not area.weighted.total:
        return replace(plan, more_hours_add=0.0)
    found: dict[float, Plan] = {}
    for times in CURVE:
        solve = rosters.for_hours if times == MORE or area.question.explain else lambda hours: _greedy(rosters, hours)
        if best := plan if times == 1 else solve(budget * times):
            # A roster for fewer hours serves too, and can beat one that is not proven.
            found[times] = replace(max([best, *found.values()], key=objective), status=best.status)
    found[1.0] = plan
    boats, weighted = area.gain(found.get(MORE, plan), plan)
    area.notes.append(
        f"A further 10% of hours, {budget * MORE:,.0f} in all, would add {area.in_words(boats, weighted)}. {NOT_NESTED}"
    )
    if plan.sites and plan.status == "optimal" and (spare := round(budget - used)) > 0:
        area.notes.append(f"The roster leaves {counted(spare, 'hour')} unused: none within the limits does better.")
    curve = tuple(
        CurvePoint(tidy(budget * times), p.boats_inspected or 0.0, p.share_inspected, p.weighted_share, p.status)
        for times, p in found.items()
    )
    return replace(plan, more_hours_add=boats, curve=curve)


def _greedy(rosters: Rosters, hours: float) -> Plan | None:
    (quick,) = quick_rosters(rosters.stated(rosters.area.problem), [hours])
    if quick.chosen is None:
        return None
    boats = rosters.boats.inspected(quick.chosen), rosters.weighted.inspected(quick.chosen)
    return rosters.area.plan(*boats, cost=0.0, status="greedy", gap=None, sites=())


def _with_last_season(rosters: Rosters, plan: Plan) -> Plan:
    """Add the hours that move, the gain for last season's hours, and the fewest hours that would match it."""
    area, today = rosters.area, rosters.today
    if today is None or today.hours is None:
        return plan
    plan = replace(plan, changes=changes(area, plan))
    if today.share is None:
        return plan
    is_same = area.problem.target is None and math.isclose(area.problem.money or 0.0, today.hours)
    if same := plan if is_same else rosters.for_hours(today.hours):
        same = assessed(area, same, today)
        plan = replace(
            plan,
            same_hours_gain=same.gain_over_today,
            same_hours_gain_low=same.gain_low,
            same_hours_gain_high=same.gain_high,
        )
        if objective(same) < inspected(area.weighted, today.met):
            area.notes.append(
                "For the same hours, no roster within these limits beats last season. A roster staffs whole shifts, "
                "and last season's inspectors could pick their days and hours. Refresh with finer --shifts."
            )
    matching = replace(area.problem, money=None, target=inspected(area.weighted, today.met))
    fewest = area.note_if_unproven(rosters.solve(matching, break_ties=False))
    return replace(plan, hours_to_match_today=None if fewest is None else fewest.hours)
