"""Answer a question with stations or a roster, and compare the answer with other plans."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Protocol

import numpy as np

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.numerics.arrays import Mask
from pyanalytics.optimize.budgeted_coverage import Problem
from pyanalytics.optimize.coverage import ROUNDING
from pyanalytics.planning.area import Area, Solved, objective, tidy
from pyanalytics.planning.intervals import assessed, interval_notes
from pyanalytics.planning.results import Plan, PlanSite
from pyanalytics.planning.stations import Stations
from pyanalytics.planning.today import Today


class Planner(Protocol):
    """What differs between plans of stations and rosters."""

    area: Area
    today: Today | None

    def solve(self, problem: Problem, break_ties: bool) -> Solved:
        """Solve the area's problem, or a variant of it."""

    def within_reach(self) -> tuple[float, str]:
        """Return the most that can be inspected with no limits, and by what."""

    def why_none_fits(self, useful: Mask) -> str:
        """Say why the limits allow none of the `useful` sites."""


def answer(area: Area) -> Plan:
    question = area.question
    area.start_clock(question.time_limit)
    planner: Planner
    if question.is_roster:
        # Imported here, so that a plan of stations does not wait for the solver of rosters.
        from pyanalytics.planning.roster_outlook import with_outlook
        from pyanalytics.planning.rosters import Rosters

        planner = rosters = Rosters(area)
        rosters.check_limits()
        outlook = partial(with_outlook, rosters)
        plan = _optimal(rosters, outlook) if question.roster is None else outlook(rosters.scored())
    else:
        planner = stations = Stations(area)
        plan = stations.by_ranking() if question.metric else _optimal(stations, stations.with_outlook)
    _note_large_waters(area, plan)
    area.notes += interval_notes(area)
    plan, *others = (assessed(area, each, planner.today) for each in (plan, *plan.alternatives))
    # What was assumed and looked up is said after what was found.
    return replace(plan, alternatives=tuple(others), notes=tuple(dict.fromkeys([*area.notes, *question.notes])))


def _note_large_waters(area: Area, plan: Plan) -> None:
    with_ramps = {line.site_id for line in plan.roster if line.ramps > 1 or line.has_records}
    if (is_large := area.chosen_in(plan) & area.sites["is_large_water"] & ~area.among(with_ramps)).any():
        names = map(area.label, np.flatnonzero(is_large).tolist())
        one = "inspector on each shift" if plan.roster else "station"
        area.notes.append(
            f"This plan staffs water far larger than the rest: {listed(names)}. "
            f"At each, one {one} is assumed to meet all its boats. If that is too hopeful, rule it out with "
            "refresh --can-staff, or give its ramps with --ramps."
        )


def _optimal(planner: Planner, with_outlook: Callable[[Plan], Plan]) -> Plan:
    """`with_outlook` adds what other budgets would inspect."""
    area = planner.area
    _check_reach(planner)
    solved = planner.solve(area.problem, break_ties=True)
    if (plan := solved.plan) is None:
        raise InputError(_why_out_of_reach(planner, solved.is_proven))
    if not solved.is_proven:
        area.notes.append(
            f"The time limit was reached. This is the best plan found, within {plan.gap:.2%} of the best "
            "possible, and a tie may not be broken. Raise --time-limit for a proof."
        )
    if not plan.sites:
        area.notes.append(_why_empty(planner))
    plan = with_outlook(plan)
    if area.question.protect is not None:
        plan = _with_cost_of_weighting(planner, plan)
    if area.question.explain:
        plan = replace(plan, sites=tuple(_explained(planner, site, plan) for site in plan.sites))
    return replace(plan, alternatives=_alternatives(planner, plan))


def _check_reach(planner: Planner) -> None:
    area, (reach, by_what) = planner.area, planner.within_reach()
    if area.problem.target is not None and reach < area.problem.target * (1 - ROUNDING):
        raise InputError(
            f"The target of {area.question.target:g} is out of reach: {by_what} inspect at most "
            f"{_as_share(area, reach)}. Lower --target."
        )


def _why_out_of_reach(planner: Planner, is_proven: bool) -> str:
    area = planner.area
    if area.problem.target is None:
        return "No plan that meets the locks and --min-hours was found. Raise the limits or --time-limit."
    most = planner.solve(replace(area.problem, target=None), break_ties=False).plan
    reach = _as_share(area, 0.0 if most is None else objective(most))
    verdict = "is out of reach" if is_proven else "was not reached within --time-limit"
    return (
        f"The target of {area.question.target:g} {verdict}: within these limits the best plan inspects {reach}. "
        "Lower --target, or raise the limits."
    )


def _as_share(area: Area, boats: float) -> str:
    total, noun = area.weighted.total, "boat" if area.question.protect is None else "weighted boat"
    # Rounded down, so that the share can be asked for.
    share = math.floor(boats / total * 1e4 + 1e-9) / 1e4
    return f"{share:g} ({share:.2%}), or {area.count(boats, noun)}"


def _why_empty(planner: Planner) -> str:
    area = planner.area
    useful = area.problem.allowed & (area.weighted.seen > 0)
    if not area.boats.total:
        return f"No {area.noun} arrives in this area, so no station is needed."
    if not area.weighted.total:
        return f"No {area.noun} arrives at a site whose {area.question.protect} is above 0, so none counts."
    if not useful.any():
        return f"Every site that sees any {area.noun} is locked out or cannot be staffed."
    return planner.why_none_fits(useful)


def _with_cost_of_weighting(planner: Planner, plan: Plan) -> Plan:
    """Compare with the plan for plain boats: within the same limits or, given a target, for the same outlay."""
    area, column = planner.area, planner.area.question.protect
    problem = replace(area.problem, coverage=area.boats, target=None)
    if area.problem.target is not None:
        problem = replace(problem, money=plan.cost if plan.hours is None else plan.hours)
    plain = area.note_if_unproven(planner.solve(problem, break_ties=False)) or plan
    lost = max(area.gain(plain, plan)[0], 0.0)
    area.notes.append(
        f"Weighting by {column} costs {area.count(lost, 'plain boat')}: the best plan for plain boats inspects "
        f"{area.count((plan.boats_inspected or 0.0) + lost)}."
    )
    if area.boats_with_no_weight:
        area.notes.append(
            f"A blank {column} counts as 0. That leaves {area.count(area.boats_with_no_weight, area.noun)}, "
            f"{area.boats_with_no_weight / area.boats.total:.1%} of all, with no weight. Fill it in to count them."
        )
    return replace(plan, boats_lost_to_weighting=lost)


def _explained(planner: Planner, site: PlanSite, plan: Plan) -> PlanSite:
    area = planner.area
    if site.locked_in:
        return site
    allowed = area.problem.allowed & ~area.among({site.site_id})
    other = area.note_if_unproven(planner.solve(replace(area.problem, allowed=allowed), break_ties=True))
    if other is None:
        area.notes.append(f"Without {quoted(site.name or site.site_id)}, no plan was found that reaches the target.")
        return site
    boats, weighted = area.gain(plan, other)
    extra_cost = tidy(other.cost - plan.cost, scale=plan.cost)
    return replace(site, boats_lost_without=boats, weighted_lost_without=weighted, extra_cost_without=extra_cost)


def _alternatives(planner: Planner, best: Plan) -> tuple[Plan, ...]:
    area, found, last = planner.area, list[Plan](), best
    problem, differ_by = area.problem, area.question.differ_by or 1
    while len(found) < area.question.alternatives:
        unlocked = area.chosen_in(last) & ~problem.locked
        problem = replace(problem, unlike=(*problem.unlike, (unlocked, int(unlocked.sum()) - differ_by)))
        can_differ = unlocked.sum() >= differ_by
        other = area.note_if_unproven(planner.solve(problem, break_ties=True)) if can_differ else None
        if other is None or not other.sites:
            area.notes.append(f"No further plan was found that differs by {counted(differ_by, 'site')} or more.")
            break
        last, extra_cost = other, tidy(other.cost - best.cost, scale=best.cost)
        found.append(replace(other, boats_lost=area.gain(best, other)[0], extra_cost=extra_cost))
    return tuple(found)
