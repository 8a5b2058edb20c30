"""Internal. One row per named plan: the solver's answer, with its sites, roster, curve and changes as lists.

key: plan
"""

import json

import duckdb
import pyarrow as pa

from pyanalytics.errors import InputError, quoted
from pyanalytics.numerics.arrays import Records
from pyanalytics.planning.answer import answer
from pyanalytics.planning.area import Area
from pyanalytics.planning.provenance import as_estimated
from pyanalytics.planning.question import Question

TASKS = """
    select *, (select is_relative from estimate_settings) as is_relative
    from plan_problems
    order by len(trips) desc
"""
# Each column but the first is the field of `Plan` with that name. The model `plans` keeps their order.
COLUMNS = """
    plan varchar, infective_boats double, boats_inspected double, cost double, status varchar, gap double,
    one_more_station_adds double, hours double, more_hours_add double, protect varchar, weighted_share double,
    boats_lost_to_weighting double, is_estimated boolean, notes varchar[],
    share_inspected double, share_low double, share_high double, all_boats double,
    share_inspected_today double, hours_today double, stations_today integer,
    gain_over_today double, gain_low double, gain_high double,
    same_hours_gain double, same_hours_gain_low double, same_hours_gain_high double, hours_to_match_today double,
    sites struct(site_id varchar, locked_in boolean, cost double, boats_seen double, boats_only_here double)[],
    roster struct(
        site_id varchar, shift varchar, inspectors integer, hours double, boats_met double,
        ramp varchar, ramp_name varchar, has_records boolean
    )[],
    curve struct(hours double, boats_inspected double, status varchar)[],
    changes struct(site_id varchar, ramp varchar, ramp_name varchar, shift varchar, hours_today double, hours double)[]
"""
SCHEMA = duckdb.connect().sql(f"select unnest(null::struct({COLUMNS}))").to_arrow_table().schema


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
    return pa.Table.from_pylist([{"plan": plan} | solved.to_dict()], SCHEMA)
