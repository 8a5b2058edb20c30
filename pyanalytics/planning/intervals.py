"""A plan's gain over today, and the 90% intervals of that gain and of its share."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.special import stdtrit

from pyanalytics.gravity.intervals import share_interval
from pyanalytics.numerics.arrays import Floats, Records, sum_by
from pyanalytics.optimize.coverage import NOWHERE
from pyanalytics.planning.area import Area, rows_of, tidy
from pyanalytics.planning.results import Plan
from pyanalytics.planning.season import ramp_groups
from pyanalytics.planning.today import Today

FEW_FILES = 5
# How far a ramp's boats, relative to the other ramps', move from one season to the next. docs/hours.md has its source.
YEARLY_LOG_SD = 0.25


def assessed(area: Area, plan: Plan, today: Today | None) -> Plan:
    """Add the gain over today, and the intervals that an estimate's errors or several movement files support."""
    if today is not None:
        plan = replace(plan, share_inspected_today=today.share, hours_today=today.hours, stations_today=today.sites)
    if plan.share_inspected is None:
        return plan
    gain = None if today is None or today.share is None else tidy(plan.share_inspected - today.share, 1)
    trips, errors, met, met_today = area.trips, area.sites, area.met_by(plan), None if today is None else today.met
    if area.question.counts_all_boats:
        trips, errors, met, met_today = ramps_as_sites(area, plan)

    def interval(centre: float, before: Floats | None) -> tuple[float | None, float | None]:
        if not np.isnan(errors["log_traffic_sd"]).any():
            low, high = share_interval(trips, errors, met, before)
        elif len(shares := _replicate_shares(area, met)) > 1:
            margin = _prediction_margin(shares if before is None else shares - _replicate_shares(area, before))
            low, high = max(centre - margin, 0.0 if before is None else -1.0), min(centre + margin, 1.0)
        else:
            return None, None
        return min(tidy(low, 1), centre), max(tidy(high, 1), centre)

    low, high = interval(plan.share_inspected, None)
    gain_low, gain_high = (None, None) if gain is None else interval(gain, met_today)
    return replace(plan, share_low=low, share_high=high, gain_over_today=gain, gain_low=gain_low, gain_high=gain_high)


def interval_notes(area: Area) -> Iterator[str]:
    if area.question.is_estimated and np.isnan(area.sites["log_traffic_sd"]).any():
        yield "An earlier release built this warehouse, so the share has no likely range. Refresh it to get one."
    if 1 < (files := len(_replicate_shares(area, np.zeros(area.boats.sites)))) < FEW_FILES:
        yield f"The likely range comes from the spread between only {files} movement files, which makes it wide."


def ramps_as_sites(area: Area, plan: Plan) -> tuple[Records, Records, Floats, Floats]:
    """Restate a roster of all boats with each ramp as a site: the trips, errors, and shares met by it and today.

    No route matters then, nor the gravity model where boats were counted. What is left is each ramp's own traffic.
    """
    groups = ramp_groups(area)
    row_of = {(group.node, group.ramp): row for row, group in enumerate(groups)}
    node, ramp_share = np.array([group.node for group in groups]), np.array([group.ramp_share for group in groups])
    share_of = {each.shift: each.share for each in plan.shifts}
    met, met_today = np.zeros((2, len(node)))
    for line in plan.roster:
        met[row_of[area.node_of[line.site_id], line.ramp]] += share_of[line.shift] * line.inspectors / line.ramps
    for worked in rows_of(area.worked):
        # Hours that name none of a site's ramps count at all of them.
        rows = row_of.get((worked["node"], worked["ramp"]), node == worked["node"])
        met_today[rows] += worked["share_met"] / (ramp_share[rows].sum() or 1.0)
    is_modelled = ~np.isin(node, area.ramps["node"])
    errors = {name: area.sites[name][node] * is_modelled for name in ("if_flatter", "if_steeper")}
    errors |= {"log_traffic_sd": np.hypot(area.sites["log_traffic_sd"][node], YEARLY_LOG_SD), "dispersion": 0.0 * node}
    trips = {"origin": np.full(len(node), NOWHERE), "destination": np.arange(len(node))}
    compliance = area.question.compliance or 1.0
    return trips | {"boats": area.boats.alone[node] * ramp_share}, errors, compliance * met, compliance * met_today


def _replicate_shares(area: Area, met: Floats) -> Floats:
    """Return the share inspected in each movement file that has infective boats in the area."""
    trips, missed = area.replicates, np.append(1 - met, 1.0)
    inspected = trips["boats"] * (1 - missed[trips["origin"]] * missed[trips["destination"]])
    totals = sum_by(trips["replicate"], trips["boats"], 0)
    shares: Floats = sum_by(trips["replicate"], inspected, 0)[totals > 0] / totals[totals > 0]
    return shares


def _prediction_margin(sample: Floats) -> float:
    """Return the half-width of Student's 90% prediction interval: the real network is taken for one more replicate."""
    return float(stdtrit(len(sample) - 1, 0.95) * sample.std(ddof=1) * np.sqrt(1 + 1 / len(sample)))
