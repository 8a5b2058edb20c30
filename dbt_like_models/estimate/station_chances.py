"""One row per region, number of stations and site that is chosen in any of 40 plausible networks around the estimate.

Given for up to 20 stations, and at the study budgets. Each network's plan is the greedy one.

key: species, region, stations, site_id
"""

import numpy as np
import pyarrow as pa

from pyanalytics.gravity.plausible import greedy_steps, plausible_boats
from pyanalytics.numerics.arrays import Records

TASKS = """
    with uncertainties as (
        select
            site_statuses.species,
            site_statuses.region,
            list({
                'site_id': site_id,
                'log_sd': estimated_traffic.traffic_spread,
                -- A site's answers are about half for each direction.
                'concentration': coalesce(
                    (gravity_fit.model_weight + estimated_traffic.answers / 2) / nullif(estimated_traffic.traffic, 0), 0
                )
            } order by site_statuses.node) as sites
        from estimated_traffic
        inner join site_statuses using (site_id)
        cross join gravity_fit
        group by all
    ),

    study as (
        select species, region, list(stations) as study_stations from budgets group by species, region
    )

    select
        species,
        region,
        uncertainties.sites,
        list_sort(infective_trips.trips) as trips,
        list_distinct(study.study_stations || range(1, least(20, regions.covering_budget) + 1)) as budgets,
        settings.seed
    from uncertainties
    inner join study using (species, region)
    inner join regions using (species, region)
    inner join infective_trips using (species, region)
    cross join settings
    order by regions.infective_edges desc
"""
COLUMNS = "species varchar, region varchar, stations integer, site_id varchar, share_chosen double"
NETWORKS = 40


def run(sites: Records, trips: Records, budgets: list[int], seed: int) -> pa.Table:
    rng, ends = np.random.default_rng(seed), (trips["origin"], trips["destination"])
    drawn = [
        plausible_boats(*ends, trips["boats"], sites["log_sd"], sites["concentration"], rng) for _ in range(NETWORKS)
    ]
    steps = greedy_steps(len(sites["site_id"]), *ends, np.array(drawn), max(budgets))
    shares = np.array([(steps <= stations).mean(axis=0) for stations in budgets])
    budget, site = np.nonzero(shares)
    return pa.table(
        {"stations": np.array(budgets)[budget], "site_id": sites["site_id"][site], "share_chosen": shares[budget, site]}
    )
