"""Internal. One row per region, movement file and study budget: the best plan if that file were the truth.

key: species, region, replicate, relative_budget
"""

import numpy as np
import pyarrow as pa

from pyanalytics.numerics.arrays import Records
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.optimize.max_coverage import best_at_each, status

TASKS = """
    with networks as (
        select
            species,
            region,
            list({
                'replicate': replicate, 'origin': origin_node, 'destination': destination_node, 'boats': boats
            }) as trips
        from replicate_edges
        -- Five files to a task, because most are solved in less time than it takes to send one.
        group by species, region, (replicate - 1) // 5
    ),

    study as (
        select species, region, list_sort(list({'relative_budget': relative_budget, 'stations': stations})) as shares
        from budgets
        group by all
    )

    select species, region, candidate_sites as sites, networks.trips, study.shares, settings.time_limit
    from networks
    inner join study using (species, region)
    inner join region_sizes using (species, region)
    cross join settings
    order by len(networks.trips) desc
"""
COLUMNS = """
    species varchar, region varchar, replicate integer, relative_budget double,
    boats_inspected double, status varchar, chosen_nodes integer[]
"""


def run(sites: int, trips: Records, shares: Records, time_limit: float) -> pa.Table:
    replicate, rows = trips.pop("replicate"), []
    for number in np.unique(replicate).tolist():
        coverage = Coverage.from_trips(sites, **{name: values[replicate == number] for name, values in trips.items()})
        plans = best_at_each(coverage, shares["stations"].tolist(), time_limit)
        rows += [
            {
                "replicate": number,
                "relative_budget": share,
                "boats_inspected": plan.boats,
                "status": status(plan.is_proven),
                "chosen_nodes": np.flatnonzero(plan.chosen),
            }
            for share, plan in zip(shares["relative_budget"], plans, strict=True)
        ]
    return pa.Table.from_pylist(rows)
