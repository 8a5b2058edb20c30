"""Internal. One row per step of each recalculated ranking, up to the largest study budget.

key: species, region, information, metric, rank
"""

import numpy as np
import pyarrow as pa

from pyanalytics.arrays import Records
from pyanalytics.centrality.network import Network
from pyanalytics.centrality.ranking import recalculated_ranking

TASKS = """
    with longest as (
        select species, region, max(stations) as steps from budgets group by species, region
    )

    select
        species,
        region,
        network_matrices.information,
        network_matrices.sites,
        network_matrices.nodes,
        network_matrices.entries,
        longest.steps,
        network_matrices.sites <= settings.max_betweenness_sites as with_betweenness
    from network_matrices
    inner join longest using (species, region)
    cross join settings
    where settings.recalculated
    order by longest.steps::double * network_matrices.nodes * len(network_matrices.entries) desc
"""
COLUMNS = """
    species varchar, region varchar, information varchar, metric varchar, rank integer,
    node integer, score double, is_tied boolean
"""


def run(sites: int, nodes: int, entries: Records, steps: int, with_betweenness: bool) -> pa.Table:
    network = Network.from_edges(nodes, **entries)
    metrics = ["degree", "hub_plus_authority", "hub_times_authority", "pagerank"]
    tables = []
    for metric in [*metrics, "betweenness"] if with_betweenness else metrics:
        ranking = recalculated_ranking(network, metric, sites, steps)
        chosen = {"node": ranking.sites, "score": ranking.scores, "is_tied": ranking.is_tied}
        tables.append(pa.table({"metric": [metric] * steps, "rank": np.arange(1, steps + 1), **chosen}))
    return pa.concat_tables(tables)
