"""Plans in staff hours: how many inspectors work each shift at each ramp."""

from collections.abc import Sequence
from dataclasses import replace
from operator import itemgetter
from typing import Any

import numpy as np

from pyanalytics.errors import InputError, counted
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.budgeted_coverage import Problem
from pyanalytics.optimize.budgeted_roster import best_roster
from pyanalytics.optimize.greedy_roster import quick_rosters
from pyanalytics.optimize.max_coverage import status
from pyanalytics.optimize.roster_coverage import RosterProblem, Staffing
from pyanalytics.planning import season
from pyanalytics.planning.area import Area, Solved, objective, rows_of, tidy
from pyanalytics.planning.defaults import BUILT_IN
from pyanalytics.planning.intervals import assessed
from pyanalytics.planning.question import check_hours
from pyanalytics.planning.results import Plan, PlanShift, RosterLine
from pyanalytics.planning.roster_terms import given_roster, least_hours
from pyanalytics.planning.today import today_of


class Rosters:
    """The `Planner` of rosters. It completes its area's problem with what only the records can say."""

    def __init__(self, area: Area) -> None:
        self.area, self.today, self.groups = area, today_of(area), season.ramp_groups(area)
        listed = [shift for shift in season.shifts_of(area) if shift["share"]]
        # The solver gets them in an order of its own, so that the file's order never decides a tie.
        shifts = sorted(listed, key=itemgetter("hours", "share", "shift"))
        self.shifts, self.is_assumed = tuple(PlanShift(**shift) for shift in listed), listed == BUILT_IN
        self.names = [shift["shift"] for shift in shifts]
        self.columns = {shift["shift"]: shifts.index(shift) for shift in listed}
        self.boats = Staffing(
            area.boats,
            ramps=np.array([group.ramps for group in self.groups], dtype=np.int64),
            hours=np.array([shift["hours"] for shift in shifts]),
            share=(area.question.compliance or 1.0) * np.array([shift["share"] for shift in shifts]),
            site=np.array([group.node for group in self.groups], dtype=np.int64),
            ramp_share=np.array([group.ramp_share for group in self.groups]),
        )
        self.weighted = self.boats if area.weighted is area.boats else replace(self.boats, coverage=area.weighted)
        self.least_hours = tuple(least_hours(area, self.groups, self.boats))
        for groups, _ in self.least_hours:
            area.problem.locked[self.boats.site_of[groups]] = True
        if area.question.keeps_last_season:
            area.problem.locked[area.worked["node"]] = True
            area.problem.locked[~area.problem.allowed] = False
        if area.problem.money is None and area.problem.target is None and area.question.roster is None:
            if self.today is None:
                raise InputError("The records have no hours in this area, so give a budget: --hours, or --money.")
            area.problem = replace(area.problem, money=self.today.hours)

    def stated(self, problem: Problem) -> RosterProblem:
        staffing = self.boats if problem.coverage is self.area.boats else self.weighted
        limits = problem.money, problem.stations, problem.target, problem.unlike, self.least_hours
        return RosterProblem(staffing, problem.allowed, problem.locked, *limits)

    def solve(self, problem: Problem, break_ties: bool) -> Solved:
        result = best_roster(self.stated(problem), self.area.deadline, break_ties)
        if result.chosen is None:
            return Solved(None, result.is_proven)
        return Solved(self.describe(result.chosen, status(result.is_proven), result.gap), result.is_proven)

    def for_hours(self, hours: float) -> Plan | None:
        """Solve for another budget, to compare with. There is no plan if it cannot pay for the locks."""
        problem = replace(self.area.problem, money=hours, target=None)
        return self.area.note_if_unproven(self.solve(problem, break_ties=False))

    def check_limits(self) -> None:
        """Refuse a request whose locks and least hours do not fit in its limits."""
        problem, question = self.area.problem, self.area.question
        locked = int(problem.locked.sum())
        if problem.stations is not None and locked > problem.stations:
            raise InputError(f"The locks and --min-hours name {counted(locked, 'site')}. Raise --stations to that.")
        least = self.solve(replace(problem, money=None, target=0.0), False).plan if self.least_hours else None
        check_hours(question, problem.money, locked, float(self.boats.hours.min()), least.hours if least else None)

    def within_reach(self) -> tuple[float, str]:
        fullest = self.stated(self.area.problem).fullest
        return self.weighted.inspected(fullest), "inspectors at every ramp that can be staffed, on every shift,"

    def why_none_fits(self, useful: Mask) -> str:
        hours, shortest = self.area.problem.money, self.boats.hours.min()
        if hours is not None and shortest > hours:
            return f"The budget of {counted(hours, 'hour')} pays for no shift: the shortest takes {shortest:,.15g}."
        return "The limits allow no inspector."

    def scored(self) -> Plan:
        """Describe the request's own roster, whose gap is its shortfall from the best for as many hours."""
        plan = self.describe(given_roster(self.area, self.groups, self.names), "given", None)
        best = self.for_hours(plan.hours or 0.0) or plan
        if (most := objective(best)) <= objective(plan):
            return replace(plan, gap=0.0)
        more = self.area.in_words(*self.area.gain(best, plan))
        self.area.notes.append(f"The best roster for as many hours inspects {best.share_inspected:.1%}: {more} more.")
        return replace(plan, gap=tidy(1 - objective(plan) / most, 1))

    def along(self, budgets: Sequence[float], seconds: float) -> list[Plan]:
        """Return a roster for each budget that pays for the locks. With no `seconds` for each, they are greedy."""
        plans, stated = [], self.stated(self.area.problem)
        for hours, quick in zip(budgets, quick_rosters(stated, budgets), strict=True):
            if seconds:
                self.area.start_clock(seconds)
                plans.append(self.solve(replace(self.area.problem, money=hours, target=None), break_ties=True).plan)
            elif quick.chosen is not None:
                plans.append(self.describe(quick.chosen, "optimal" if quick.is_proven else "greedy", quick.gap))
        return [assessed(self.area, plan, self.today) for plan in plans if plan]

    def slots(self) -> list[dict[str, Any]]:
        """List each group of ramps and shift that can be staffed, with what one inspector there takes and meets."""
        worked = {(row["node"], row["ramp"], row["shift"]): row["hours_paid"] for row in rows_of(self.area.worked)}
        return [
            {name: getattr(group, name) for name in ("ramp", "ramp_name", "ramps", "has_records")}
            | {"site_id": self.area.sites["site_id"][group.node], "shift": shift}
            | {"hours": float(self.boats.hours[column]), "reach": float(self.boats.reach[row, column])}
            | {"hours_today": worked.get((group.node, group.ramp, shift), 0.0)}
            for row, group in enumerate(self.groups)
            if group.ramps and self.area.problem.allowed[group.node]
            for shift, column in self.columns.items()
        ]

    def describe(self, roster: Indices, status: str, gap: float | None) -> Plan:
        area, staffing, wage = self.area, self.boats, self.area.question.wage or 1.0
        met, hours = staffing.met(roster), roster * staffing.hours
        seen, only, weighted = met * area.boats.seen, met * staffing.unmet(met), met * area.weighted.seen
        boats = roster * staffing.reach * staffing.credited(met)[staffing.site_of, None]
        site_hours, sites, lines = staffing.by_site(hours.sum(axis=1)), [], []
        for node in sorted(np.flatnonzero(site_hours).tolist(), key=lambda node: -weighted[node]):
            own = {"hours": tidy(site_hours[node]), "share_met": tidy(met[node])}
            sites.append(area.site(node, tidy(own["hours"] * wage), seen[node], only[node], weighted[node], **own))
            for row in sorted(np.flatnonzero(staffing.site_of == node).tolist(), key=lambda row: -boats[row].sum()):
                group = self.groups[row]
                lines += [
                    RosterLine(
                        *area.identity(node),
                        shift=shift,
                        inspectors=int(roster[row, column]),
                        ramps=group.ramps,
                        hours=tidy(hours[row, column]),
                        boats_met=tidy(boats[row, column]),
                        ramp=group.ramp,
                        ramp_name=group.ramp_name,
                        has_records=group.has_records,
                    )
                    for shift, column in self.columns.items()
                    if roster[row, column]
                ]
        return area.plan(
            staffing.inspected(roster),
            self.weighted.inspected(roster),
            cost=tidy(hours.sum() * wage),
            status=status,
            gap=gap,
            sites=tuple(sites),
            hours=tidy(hours.sum()),
            roster=tuple(lines),
            shifts=self.shifts,
            is_season_assumed=self.is_assumed,
        )
