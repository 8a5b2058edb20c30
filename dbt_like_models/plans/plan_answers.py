"""Internal. One row per named plan: the solver's answer, with its sites, roster, curve and changes as lists.

key: plan
"""

import json

import pyarrow as pa

from pyanalytics.errors import InputError, quoted
from pyanalytics.numerics.arrays import Records
from pyanalytics.planning.answer import answer
from pyanalytics.planning.area import Area
from pyanalytics.planning.provenance import as_estimated
from pyanalytics.planning.question import Question
from pyanalytics.planning.results import Part

TASKS = """
    select *, (select is_relative from estimate_settings) as is_relative
    from plan_problems
    order by len(trips) desc
"""
COLUMNS = """
    plan varchar, infective_boats double, all_boats double, boats_inspected double, share_inspected double,
    share_low double, share_high double, cost double, status varchar, gap double,
    one_more_station_adds double, hours double, more_hours_add double, weighted_share double,
    boats_lost_to_weighting double, is_estimated boolean, notes varchar[],
    share_inspected_today double, hours_today double, stations_today integer,
    gain_over_today double, gain_low double, gain_high double,
    same_hours_gain double, same_hours_gain_low double, same_hours_gain_high double, hours_to_match_today double,
    stations struct(site_id varchar, locked_in boolean, cost double, boats_seen double, boats_only_here double)[],
    roster struct(
        site_id varchar, shift varchar, inspectors integer, hours double, boats_met double,
        ramp varchar, ramp_name varchar, has_records boolean
    )[],
    curve struct(hours double, boats_inspected double, status varchar)[],
    changes struct(site_id varchar, ramp varchar, ramp_name varchar, shift varchar, hours_today double, hours double)[]
"""
TOTALS = [
    *("infective_boats", "all_boats", "boats_inspected", "share_inspected", "share_low", "share_high", "cost"),
    *("status", "gap", "one_more_station_adds", "hours", "more_hours_add", "weighted_share"),
    *("boats_lost_to_weighting", "is_estimated", "share_inspected_today", "hours_today", "stations_today"),
    *("gain_over_today", "gain_low", "gain_high", "same_hours_gain", "same_hours_gain_low", "same_hours_gain_high"),
    "hours_to_match_today",
]
# For each list, the plan's table that fills it, and the columns kept.
LISTS: dict[str, tuple[Part, str]] = {
    "stations": ("sites", "site_id locked_in cost boats_seen boats_only_here"),
    "roster": ("roster", "site_id shift inspectors hours boats_met ramp ramp_name has_records"),
    "curve": ("curve", "hours boats_inspected status"),
    "changes": ("changes", "site_id ramp ramp_name shift hours_today hours"),
}


def run(
    plan: str,
    question: str,
    sites: Records,
    trips: Records,
    replicates: Records,
    shifts: Records,
    ramps: Records,
    worked: Records,
    is_relative: bool | None,
) -> pa.Table:
    try:
        solved = answer(Area(Question(**json.loads(question)), sites, trips, replicates, shifts, ramps, worked))
    except InputError as error:
        raise InputError(f"Plan {quoted(plan)}: {error}") from None
    solved = solved if is_relative is None else as_estimated(solved, is_relative)
    tables = {name: solved.to_arrow(part).select(kept.split()) for name, (part, kept) in LISTS.items()}
    lists = {name: pa.array([rows.to_pylist()], pa.list_(pa.struct(rows.schema))) for name, rows in tables.items()}
    totals = {name: [getattr(solved, name)] for name in TOTALS}
    return pa.table({"plan": [plan], **totals, "notes": pa.array([solved.notes], pa.list_(pa.string())), **lists})
