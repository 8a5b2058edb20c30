"""Internal. One row per step of each recalculated ranking, up to the largest study budget.

key: species, region, information, metric, rank
"""

import numpy as np
import pyarrow as pa

from pyanalytics.centrality.network import Network
from pyanalytics.centrality.ranking import recalculated_rankings
from pyanalytics.centrality.strategies import METRICS
from pyanalytics.numerics.arrays import Records

TASKS = """
    with longest as (
        select species, region, max(stations) as steps from budgets group by species, region
    ),

    parts as (
        -- A region with much of the work is split in three by metric, so that no core waits for it at the end.
        select
            species,
            region,
            longest.steps,
            longest.steps::double * regions.edges as effort,
            case when effort > sum(effort) over () / 5 then 3 else 1 end as parts
        from longest
        inner join regions using (species, region)
    )

    select
        species,
        region,
        network_matrices.information,
        network_matrices.candidate_sites as sites,
        network_matrices.nodes,
        network_matrices.entries,
        parts.steps,
        parts.parts,
        unnest(range(parts.parts)) as part,
        network_matrices.has_recalculated_betweenness
    from network_matrices
    inner join parts using (species, region)
    cross join settings
    where settings.recalculated
    order by parts.steps::double * len(network_matrices.entries) desc
"""
COLUMNS = """
    species varchar, region varchar, information varchar, metric varchar, rank integer,
    node integer, score double, is_tied boolean
"""


def run(
    sites: int, nodes: int, entries: Records, steps: int, parts: int, part: int, has_recalculated_betweenness: bool
) -> pa.Table:
    # The metrics of one module stay together, because they may share their work.
    modules = list(dict.fromkeys(metric.module for metric in METRICS.values()))[part::parts]
    metrics = [
        name
        for name, metric in METRICS.items()
        if metric.module in modules and (has_recalculated_betweenness or not metric.is_slow)
    ]
    ranking = recalculated_rankings(Network.from_edges(nodes, **entries), metrics, sites, steps)
    return pa.table(
        {
            "metric": pa.array([metric for metric in metrics for _ in range(steps)], pa.string()),
            "rank": np.tile(np.arange(1, steps + 1), len(metrics)),
            "node": ranking.sites.ravel(),
            "score": ranking.scores.ravel(),
            "is_tied": ranking.is_tied.ravel(),
        }
    )
