"""Internal. One row per named plan: the solver's answer, with its sites, roster and curve as lists.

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

TASKS = """
    select plan, question, sites, trips, (select is_relative from estimate_settings) as is_relative
    from plan_problems
    order by len(trips) desc
"""
COLUMNS = """
    plan varchar, infective_boats double, boats_inspected double, cost double, status varchar, gap double,
    one_more_station_adds double, hours double, more_hours_add double, weighted_share double,
    boats_lost_to_weighting double, is_estimated boolean, notes varchar[],
    stations struct(site_id varchar, locked_in boolean, cost double, boats_seen double, boats_only_here double)[],
    roster struct(site_id varchar, shift varchar, inspectors integer, hours double, boats_met double)[],
    curve struct(hours double, boats_inspected double, status varchar)[]
"""
TOTALS = [
    *("infective_boats", "boats_inspected", "cost", "status", "gap", "one_more_station_adds", "hours"),
    *("more_hours_add", "weighted_share", "boats_lost_to_weighting", "is_estimated"),
]


def run(plan: str, question: str, sites: Records, trips: Records, is_relative: bool | None) -> pa.Table:
    try:
        solved = answer(Area(Question(**json.loads(question)), sites, trips))
    except InputError as error:
        raise InputError(f"Plan {quoted(plan)}: {error}") from None
    solved = solved if is_relative is None else as_estimated(solved, is_relative)
    tables = {
        "stations": solved.to_arrow("sites").select(["site_id", "locked_in", "cost", "boats_seen", "boats_only_here"]),
        "roster": solved.to_arrow("roster").select(["site_id", "shift", "inspectors", "hours", "boats_met"]),
        "curve": solved.to_arrow("curve").select(["hours", "boats_inspected", "status"]),
    }
    lists = {name: pa.array([rows.to_pylist()], pa.list_(pa.struct(rows.schema))) for name, rows in tables.items()}
    totals = {name: [getattr(solved, name)] for name in TOTALS}
    return pa.table({"plan": [plan], **totals, "notes": pa.array([solved.notes], pa.list_(pa.string())), **lists})
