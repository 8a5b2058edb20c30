"""The 90% interval of a plan's share, and of its gain over today."""

from dataclasses import replace

import numpy as np

from pyanalytics.numerics.arrays import Floats, sum_by
from pyanalytics.planning.area import Area, tidy
from pyanalytics.planning.results import Plan
from pyanalytics.planning.today import Today


def with_intervals(area: Area, plan: Plan, today: Today | None) -> Plan:
    """Add the intervals that the replicates support. One network that was given has none."""
    if plan.share_inspected is None:
        return plan
    shares = _replicate_shares(area, area.met_by(plan))
    if len(shares) < 2:
        return plan
    low, high = _prediction_interval(plan.share_inspected, shares, least=0.0)
    plan = replace(plan, share_low=low, share_high=high)
    if today is None or plan.gain_over_today is None:
        return plan
    low, high = _prediction_interval(plan.gain_over_today, shares - _replicate_shares(area, today.met), least=-1.0)
    return replace(plan, gain_low=low, gain_high=high)


def _replicate_shares(area: Area, met: Floats) -> Floats:
    """Return the share inspected in each movement file that has infective boats in the area."""
    trips, missed = area.replicates, np.append(1 - met, 1.0)
    inspected = trips["boats"] * (1 - missed[trips["origin"]] * missed[trips["destination"]])
    totals = sum_by(trips["replicate"], trips["boats"], 0)
    shares: Floats = sum_by(trips["replicate"], inspected, 0)[totals > 0] / totals[totals > 0]
    return shares


def _prediction_interval(centre: float, sample: Floats, least: float) -> tuple[float, float]:
    """Return Student's prediction interval: the real network is taken to be one more replicate."""
    from scipy.special import stdtrit

    margin = stdtrit(len(sample) - 1, 0.95) * sample.std(ddof=1) * np.sqrt(1 + 1 / len(sample))
    return tidy(max(centre - margin, least), 1), tidy(min(centre + margin, 1.0), 1)
