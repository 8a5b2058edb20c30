"""Plans of stations, each of which meets every boat at its site."""

from dataclasses import replace

import numpy as np

from pyanalytics.errors import InputError, quoted
from pyanalytics.numerics.arrays import Mask
from pyanalytics.numerics.ties import comparable
from pyanalytics.optimize.budgeted_coverage import Problem, best_plan
from pyanalytics.optimize.max_coverage import status
from pyanalytics.planning.area import NOT_NESTED, Area, Solved, objective, tidy
from pyanalytics.planning.results import Plan
from pyanalytics.planning.today import today_of


class Stations:
    """The `Planner` of stations."""

    def __init__(self, area: Area) -> None:
        self.area, self.today = area, today_of(area)

    def solve(self, problem: Problem, break_ties: bool) -> Solved:
        result = best_plan(problem, self.area.deadline, break_ties)
        if result.chosen is None:
            return Solved(None, result.is_proven)
        return Solved(self._describe(result.chosen, status(result.is_proven), result.gap), result.is_proven)

    def within_reach(self) -> tuple[float, str]:
        reach = self.area.weighted.inspected(self.area.problem.allowed)
        return reach, "the sites that can be staffed and are not locked out"

    def why_none_fits(self, useful: Mask) -> str:
        problem = self.area.problem
        if problem.money is not None and (cheapest := problem.cost[useful].min()) > problem.money:
            return f"The money pays for no station: the cheapest that sees an infective boat costs {cheapest:,.15g}."
        return "The limits allow no station."

    def with_outlook(self, plan: Plan) -> Plan:
        """Say what the next station would add: placed afresh if only their number limits the plan, else added."""
        area, problem, chosen = self.area, self.area.problem, self.area.chosen_in(plan)
        gains = area.weighted.only_seen(chosen) * (problem.allowed & ~chosen)
        if not gains.any():
            area.notes += ["One more station would add nothing."] if chosen.any() else []
            return replace(plan, one_more_station_adds=0.0)
        site = int(gains.argmax())
        larger = self._describe(chosen | (np.arange(len(chosen)) == site), plan.status, None)
        if problem.stations is not None and problem.money is None and problem.target is None:
            afresh = self.solve(replace(problem, stations=problem.stations + 1), break_ties=False)
            larger = max(larger, area.note_if_unproven(afresh) or larger, key=objective)
            note = f"The best plan with one more station would add {area.in_words(*area.gain(larger, plan))}."
        elif problem.money is not None and larger.cost > problem.money:
            lacking, added = tidy(larger.cost - problem.money, larger.cost), area.in_words(*area.gain(larger, plan))
            note = f"Raising --money by {lacking:,.15g} would pay for one more station, which would add {added}."
        else:
            cost = f" and cost {problem.cost[site]:,.15g}" * area.question.has_costs
            added = area.in_words(*area.gain(larger, plan))
            note = f"One more station, at {quoted(area.label(site))}, would add {added}{cost}."
        area.notes.append(f"{note} {NOT_NESTED}")
        return replace(plan, one_more_station_adds=area.gain(larger, plan)[0])

    def by_ranking(self) -> Plan:
        area, question, rank = self.area, self.area.question, self.area.sites["rank"]
        if not rank.any():
            raise InputError(
                f"{quoted(question.regions[0])} is not in the study, so it has no ranking: see why_left_out in the "
                "table regions. Refresh with a lower --min-sites, or ask without --metric."
            )
        # A site that cannot be staffed has no rank.
        order = np.argsort(rank)[(rank == 0).sum() :][: question.stations]
        chosen = np.isin(np.arange(len(rank)), order)
        scores = comparable(area.sites["score"])
        if tied := np.isin(scores[chosen], scores[~chosen & (rank > 0)]).sum():
            area.notes.append(
                f"Ties decided {tied} of these {len(order)}: they score the same as a site that was left out."
            )
        following = rank == len(order) + 1
        adds = tidy(area.boats.only_seen(chosen)[following].sum()) if question.infestation_known else None
        return replace(self._describe(chosen, "ranking", None, order.tolist()), one_more_station_adds=adds)

    def _describe(self, chosen: Mask, status: str, gap: float | None, order: list[int] | None = None) -> Plan:
        area, cost = self.area, self.area.problem.cost
        seen, only, weighted = area.boats.seen, area.boats.only_seen(chosen), area.weighted.seen
        sites = tuple(
            area.site(site, cost[site], seen[site], only[site], weighted[site])
            for site in order or sorted(np.flatnonzero(chosen).tolist(), key=lambda site: -weighted[site])
        )
        inspected = area.boats.inspected(chosen), area.weighted.inspected(chosen)
        return area.plan(*inspected, cost=tidy(cost[chosen].sum()), status=status, gap=gap, sites=sites)
