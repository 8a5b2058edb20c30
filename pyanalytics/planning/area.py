"""An area's sites and trips, as the model `plan_problems` lists them: a problem to solve, and its plans."""

import math
import time
from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyanalytics.errors import counted, roughly
from pyanalytics.numerics.arrays import Floats, Mask, Records
from pyanalytics.optimize.budgeted_coverage import Problem
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.planning.question import Question
from pyanalytics.planning.results import Plan, PlanSite

NOT_NESTED = "A larger plan need not contain a smaller one, so ask again when the limits change."


@dataclass(frozen=True)
class Solved:
    """The best plan found, or None. Where there is none, `is_proven` says that none exists."""

    plan: Plan | None
    is_proven: bool


@dataclass(eq=False)
class Area:
    """A question with its row of `plan_problems`.

    `boats` counts each boat once, and `weighted` by its destination. With no weights the two are one.
    `problem` is about the weighted boats. For a roster, its money is the hours.
    """

    question: Question
    sites: Records
    trips: Records
    replicates: Records
    shifts: Records
    ramps: Records
    worked: Records

    def __post_init__(self) -> None:
        question, sites, trips, self.notes = self.question, self.sites, self.trips, list[str]()
        self.start_clock(question.time_limit)
        ids, origin, destination, boats = sites["site_id"], trips["origin"], trips["destination"], trips["boats"]
        self.node_of = {site_id: node for node, site_id in enumerate(ids)}
        self.has_boats = question.infestation_known or question.counts_all_boats
        self.noun = "infective boat" if question.infestation_known else "boat"
        self.boats = self.weighted = Coverage.from_trips(len(ids), origin, destination, boats)
        self.boats_with_no_weight = 0.0
        if question.protect is not None:
            counts = trips["weight"] > 0
            weighted = (boats * trips["weight"])[counts]
            self.weighted = Coverage.from_trips(len(ids), origin[counts], destination[counts], weighted)
            self.boats_with_no_weight = math.fsum(boats[np.isnan(trips["weight"])])
        self.problem = Problem(
            self.weighted,
            cost=np.array([question.costs.get(site_id, 0.0) for site_id in ids]),
            allowed=self.among(question.costs),
            locked=self.among(set(question.lock_in)),
            stations=question.stations,
            money=question.hours if question.is_roster else question.money,
            target=None if question.target is None else question.target * self.weighted.total,
        )

    def start_clock(self, seconds: float) -> None:
        self.deadline = time.monotonic() + seconds

    def label(self, site: int) -> str:
        return str(self.sites["name"][site] or self.sites["site_id"][site])

    def among(self, site_ids: Container[str]) -> Mask:
        return np.array([site_id in site_ids for site_id in self.sites["site_id"]], dtype=bool)

    def chosen_in(self, plan: Plan) -> Mask:
        return self.among({site.site_id for site in plan.sites})

    def met_by(self, plan: Plan) -> Floats:
        """Return the share of each site's boats that a plan meets there."""
        met = np.zeros(self.boats.sites)
        for site in plan.sites:
            met[self.node_of[site.site_id]] = 1.0 if site.share_met is None else site.share_met
        return met

    def identity(self, site: int) -> tuple[str, str | None, str]:
        return self.sites["site_id"][site], self.sites["name"][site], self.sites["region"][site]

    def count(self, boats: float, noun: str = "boat") -> str:
        if self.question.is_estimated and boats:
            return f"about {counted(roughly(boats), noun)}"
        return counted(boats, noun)

    def in_words(self, boats: float, weighted: float | None) -> str:
        plain = self.count(boats)
        return plain if weighted is None else f"{self.count(weighted, 'weighted boat')} ({plain})"

    def note_if_unproven(self, solved: Solved) -> Plan | None:
        """Take a plan that is only there to be compared with the best."""
        if not solved.is_proven:
            self.notes.append("The time limit was reached, so the comparisons with other plans are estimates.")
        return solved.plan

    def site(self, at: int, cost: float, seen: float, only_here: float, weighted: float, **more: Any) -> PlanSite:
        sites, is_known = self.sites, self.question.infestation_known
        return PlanSite(
            *self.identity(at),
            status=("infested" if sites["is_infested"][at] else "uninfested") if is_known else "unknown",
            locked_in=bool(self.problem.locked[at]),
            cost=float(cost),
            boats_seen=tidy(seen) if self.has_boats else None,
            boats_only_here=tidy(only_here) if self.has_boats else None,
            latitude=None if math.isnan(sites["latitude"][at]) else float(sites["latitude"][at]),
            longitude=None if math.isnan(sites["longitude"][at]) else float(sites["longitude"][at]),
            weighted_seen=None if self.question.protect is None else tidy(weighted),
            **more,
        )

    def plan(self, inspected: float, weighted: float, **more: Any) -> Plan:
        question, total, weighted_total = self.question, self.boats.total, self.weighted.total
        if question.protect is not None:
            more |= {"weighted_boats": tidy(weighted_total), "weighted_inspected": tidy(weighted)}
            more |= {"weighted_share": tidy(weighted / weighted_total) if weighted_total else None}
        return Plan(
            regions=tuple(question.regions),
            species=tuple(question.species),
            infective_boats=tidy(total) if question.infestation_known else None,
            all_boats=tidy(total) if question.counts_all_boats else None,
            boats_inspected=tidy(inspected) if self.has_boats else None,
            share_inspected=tidy(inspected / total) if total else None,
            protect=question.protect,
            has_costs=question.has_costs,
            **more,
        )

    def gain(self, plan: Plan, over: Plan) -> tuple[float, float | None]:
        """Say how many more boats one plan inspects than another: plain, and weighted if there are weights."""
        boats = tidy((plan.boats_inspected or 0.0) - (over.boats_inspected or 0.0), scale=self.boats.total)
        weighted = tidy(objective(plan) - objective(over), scale=self.weighted.total)
        return boats, None if plan.protect is None else weighted


def objective(plan: Plan) -> float:
    """Return the boats that a plan was made to inspect most of."""
    return (plan.boats_inspected if plan.protect is None else plan.weighted_inspected) or 0.0


def inspected(boats: Coverage, met: Floats) -> float:
    """Count the boats that are met at either end, given the share `met` at each site. The ends are independent."""
    return float(boats.alone @ met + boats.shared @ (1 - (1 - met[boats.first]) * (1 - met[boats.second])))


def rows_of(records: Records) -> Iterator[dict[str, Any]]:
    for values in zip(*(column.tolist() for column in records.values()), strict=True):
        yield dict(zip(records, values, strict=True))


def tidy(amount: float, scale: float | None = None) -> float:
    """Drop the rounding noise of a sum, or of a difference between amounts the size of `scale`."""
    size = abs(amount) if scale is None else max(scale, abs(amount))
    return round(float(amount), 13 - math.ceil(math.log10(size))) + 0.0 if size else 0.0
