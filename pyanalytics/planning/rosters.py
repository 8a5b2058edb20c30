"""Plans in staff hours: how many inspectors work each shift at each site."""

from dataclasses import replace
from operator import itemgetter

import numpy as np

from pyanalytics.errors import counted
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.optimize.budgeted_coverage import Problem
from pyanalytics.optimize.budgeted_roster import best_roster
from pyanalytics.optimize.greedy_roster import greedy_rosters
from pyanalytics.optimize.max_coverage import status
from pyanalytics.optimize.roster_coverage import RosterProblem, Staffing
from pyanalytics.planning import season
from pyanalytics.planning.area import NOT_NESTED, Area, Solved, in_words, objective, tidy
from pyanalytics.planning.results import CurvePoint, Plan, RosterLine

MORE = 1.1
# The curve's budgets, as multiples of the plan's.
CURVE = (0.25, 0.5, 0.75, 1.0, MORE, 1.25, 1.5, 2.0)


class Rosters:
    """The `Planner` of rosters."""

    def __init__(self, area: Area) -> None:
        self.area, question = area, area.question
        listed = [shift for shift in question.shifts if shift["share"]]
        # The solver gets them in an order of its own, so that the file's order never decides a tie.
        shifts = sorted(listed, key=itemgetter("hours", "share", "shift"))
        self.as_listed = [shifts.index(shift) for shift in listed]
        self.names = [shift["shift"] for shift in shifts]
        self.boats = Staffing(
            area.boats,
            ramps=np.array([question.ramps.get(site_id, 0) for site_id in area.sites["site_id"]], dtype=np.int64),
            hours=np.array([shift["hours"] for shift in shifts]),
            share=(question.compliance or 1.0) * np.array([shift["share"] for shift in shifts]),
        )
        self.weighted = self.boats if area.weighted is area.boats else replace(self.boats, coverage=area.weighted)

    def stated(self, problem: Problem) -> RosterProblem:
        staffing = self.boats if problem.coverage is self.area.boats else self.weighted
        limits = problem.money, problem.stations, problem.target, problem.unlike
        return RosterProblem(staffing, problem.allowed, problem.locked, *limits)

    def solve(self, problem: Problem, break_ties: bool) -> Solved:
        result = best_roster(self.stated(problem), self.area.deadline, break_ties)
        if result.chosen is None:
            return Solved(None, result.is_proven)
        return Solved(self._describe(result.chosen, status(result.is_proven), result.gap), result.is_proven)

    def within_reach(self) -> tuple[float, str]:
        fullest = self.stated(self.area.problem).fullest
        return self.weighted.inspected(fullest), "inspectors at every ramp that can be staffed, on every shift,"

    def why_none_fits(self, useful: Mask) -> str:
        hours, shortest = self.area.question.hours, self.boats.hours.min()
        if hours is not None and shortest > hours:
            return f"The budget of {counted(hours, 'hour')} pays for no shift: the shortest takes {shortest:,.15g}."
        return "The limits allow no inspector."

    def with_outlook(self, plan: Plan) -> Plan:
        """Add the curve of boats against hours, and what a further tenth of the hours would add."""
        area, used = self.area, plan.hours or 0.0
        budget = used if area.question.hours is None or area.question.target is not None else area.question.hours
        if not budget or not area.weighted.total:
            return replace(plan, more_hours_add=0.0)
        found: dict[float, Plan] = {}
        for times in CURVE:
            best = plan if times == 1 else self._at(budget * times, exactly=times == MORE or area.question.explain)
            if best is not None:
                # A roster for fewer hours serves too, and can beat one that is not proven.
                found[times] = replace(max([best, *found.values()], key=objective), status=best.status)
        found[1.0] = plan
        boats, weighted = area.gain(found[MORE], plan)
        area.notes.append(
            f"A further 10% of hours, {tidy(budget * MORE):,.10g} in all, would add {in_words(boats, weighted)}. "
            + NOT_NESTED
        )
        if plan.sites and plan.status == "optimal" and (spare := tidy(budget - used, budget)) > 0:
            area.notes.append(f"The roster leaves {counted(spare, 'hour')} unused: none within the limits does better.")
        curve = tuple(
            CurvePoint(tidy(budget * times), p.boats_inspected or 0.0, p.share_inspected, p.weighted_share, p.status)
            for times, p in found.items()
        )
        return replace(plan, more_hours_add=boats, curve=curve)

    def _at(self, hours: float, exactly: bool) -> Plan | None:
        """Plan for another budget. There is no plan if it cannot pay for the locks."""
        problem = replace(self.area.problem, money=hours, target=None)
        if exactly:
            return self.area.note_if_unproven(self.solve(problem, break_ties=False))
        stated = self.stated(problem)
        best = max(filter(stated.permits, greedy_rosters(stated)), key=stated.value, default=None)
        if best is None:
            return None
        inspected = self.boats.inspected(best), self.weighted.inspected(best)
        return self.area.plan(*inspected, cost=0.0, status="greedy", gap=None, sites=())

    def _describe(self, roster: Indices, status: str, gap: float) -> Plan:
        area, staffing, wage = self.area, self.boats, self.area.question.wage or 1.0
        met, hours = staffing.met(roster), roster * staffing.hours
        seen, only, weighted = met * area.boats.seen, met * staffing.unmet(met), met * area.weighted.seen
        boats = roster * staffing.reach * staffing.credited(met)[:, None]
        sites, lines = [], []
        for at in sorted(np.flatnonzero(roster.any(axis=1)).tolist(), key=lambda at: -weighted[at]):
            own = {"hours": tidy(hours[at].sum()), "share_met": tidy(met[at])}
            site = area.site(at, tidy(own["hours"] * wage), seen[at], only[at], weighted[at], **own)
            sites.append(site)
            for shift in (shift for shift in self.as_listed if roster[at, shift]):
                staff = self.names[shift], int(roster[at, shift]), int(staffing.ramps[at])
                amounts = tidy(hours[at, shift]), tidy(boats[at, shift])
                lines.append(RosterLine(site.site_id, site.name, site.region, *staff, *amounts))
        return area.plan(
            staffing.inspected(roster),
            self.weighted.inspected(roster),
            cost=tidy(hours.sum() * wage),
            status=status,
            gap=gap,
            sites=tuple(sites),
            hours=tidy(hours.sum()),
            roster=tuple(lines),
            is_season_assumed=area.question.shifts == season.BUILT_IN,
        )
