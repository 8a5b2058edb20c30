"""Internal. One row per region in the study and number of stations: all that the solvers found.

key: species, region, stations
"""

import pyarrow as pa

from pyanalytics.numerics.arrays import Records
from pyanalytics.optimize.infective_matrix import InfectiveMatrix
from pyanalytics.optimize.max_coverage import relative_gap, status
from pyanalytics.optimize.optimum_curve import optimal_curve

TASKS = """
    with study as (
        select species, region, list(stations) as study_stations from budgets group by species, region
    )

    select species, region, candidate_sites as sites, infective_trips.trips, study.study_stations, settings.time_limit
    from study
    inner join region_sizes using (species, region)
    inner join infective_trips using (species, region)
    cross join settings
    order by len(infective_trips.trips) desc
"""
COLUMNS = """
    species varchar, region varchar, stations integer, boats_inspected double, status varchar, gap double,
    boats_by_milp double, boats_by_tree double, runs_begun struct(node integer, last_stations integer)[]
"""
RUNS = pa.list_(pa.struct([("node", pa.int32()), ("last_stations", pa.int32())]))


def run(sites: int, trips: Records, study_stations: list[int], time_limit: float) -> pa.Table:
    curve = optimal_curve(InfectiveMatrix.from_trips(sites, **trips), study_stations, time_limit)
    begun: list[list[tuple[int, int]]] = [[] for _ in curve.boats]
    for node, first, last in curve.runs():
        begun[first].append((node, last))
    from_zero = {
        "stations": range(len(curve.boats)),
        "boats_inspected": curve.boats,
        "status": list(map(status, curve.is_proven)),
        "gap": list(map(relative_gap, curve.boats, curve.upper_bound, curve.is_proven)),
        "boats_by_milp": pa.array(curve.by_milp, from_pandas=True),
        "boats_by_tree": pa.array(curve.by_tree, from_pandas=True),
        "runs_begun": pa.array(begun, RUNS),
    }
    return pa.table(from_zero).slice(1)
