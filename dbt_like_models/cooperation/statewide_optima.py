"""Internal. One row per way to give each region a budget: what their own plans inspect, and one plan for them all.

key: species, is_share, regional_budget
"""

import math

import numpy as np
import pyarrow as pa

from pyanalytics.numerics.arrays import Records
from pyanalytics.optimize.coverage import NOWHERE, Coverage
from pyanalytics.optimize.lagrangian_bound import greedy_if_best
from pyanalytics.optimize.max_coverage import best_at_each

TASKS = """
    with numbered as (
        select site_id, row_number() over (order by site_id)::integer - 1 as node
        from sites
        where region is not null and can_staff
    ),

    networks as (
        select
            species,
            list({'origin': coalesce(origins.node, -1), 'destination': coalesce(destinations.node, -1), 'boats': boats})
                as trips
        from statewide_trips
        left join numbered as origins on statewide_trips.origin = origins.site_id
        left join numbered as destinations on statewide_trips.destination = destinations.site_id
        group by species
    ),

    allotted as (
        select species, region, true as is_share, relative_budget as regional_budget, stations from budgets
        union all
        select species, region, false, few, least(few, covering_budget)
        from regions, unnest([1, 2, 3]) as small (few)
        where in_study
    ),

    own_plans as (
        select species, is_share, regional_budget, list(node) as nodes
        from allotted
        inner join optimal_site_runs using (species, region)
        inner join numbered using (site_id)
        where stations between first_stations and last_stations
        group by all
    ),

    totals as (
        select
            species, is_share, regional_budget, sum(stations) as stations, bool_and(status = 'optimal') as is_proven
        from allotted
        inner join optima using (species, region, stations)
        group by all
    ),

    pooled as (
        select
            species,
            list_sort(list({
                'is_share': is_share, 'regional_budget': regional_budget,
                'stations': stations::integer, 'is_proven': is_proven, 'nodes': nodes
            })) as cases
        from totals
        inner join own_plans using (species, is_share, regional_budget)
        group by species
    )

    select species, (select count(*) from numbered) as sites, networks.trips, pooled.cases, settings.time_limit
    from networks
    inner join pooled using (species)
    cross join settings
"""
COLUMNS = """
    species varchar, is_share boolean, regional_budget double, stations integer, infective_boats double,
    boats_inspected_alone double, boats_inspected_together double, boats_gained double, is_proven boolean
"""


def run(sites: int, trips: Records, cases: Records, time_limit: float) -> pa.Table:
    has_end = np.maximum(trips["origin"], trips["destination"]) != NOWHERE
    beyond_reach = math.fsum(trips["boats"][~has_end])
    trips = {name: values[has_end] for name, values in trips.items()}
    coverage = Coverage.from_trips(sites, **trips)
    # A region's station at an infested site also meets the boats that leave for other regions.
    alone = [coverage.inspected(np.isin(np.arange(sites), nodes)) for nodes in cases["nodes"]]

    # A station at one end of every trip misses nothing, so budgets that pay for that need no solver.
    enough = len(np.unique(np.where(trips["origin"] == NOWHERE, trips["destination"], trips["origin"])))
    scarce = [stations for stations in cases["stations"].tolist() if stations < enough]
    solved = {stations: plan for stations in scarce if (plan := greedy_if_best(coverage, stations))}
    hard = [stations for stations in scarce if stations not in solved]
    solved |= dict(zip(hard, best_at_each(coverage, hard, time_limit), strict=True))
    plans = [solved.get(stations) for stations in cases["stations"]]
    # At a time limit the regions' own plans may be the best statewide plan known.
    together = np.maximum(alone, [plan.boats if plan else coverage.total for plan in plans])
    return pa.table(
        {
            **{name: cases[name] for name in ("is_share", "regional_budget", "stations")},
            "infective_boats": [coverage.total + beyond_reach] * len(plans),
            "boats_inspected_alone": alone,
            "boats_inspected_together": together,
            "boats_gained": together - alone,
            "is_proven": cases["is_proven"] & [plan is None or plan.is_proven for plan in plans],
        }
    )
