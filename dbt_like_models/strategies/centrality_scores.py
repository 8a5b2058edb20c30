"""Internal. One row per site that can be staffed in each ranked network, for each metric other than degree.

key: species, region, information, metric, node
"""

import numpy as np
import pyarrow as pa

from pyanalytics.centrality.network import Network
from pyanalytics.centrality.ranking import initial_scores
from pyanalytics.numerics.arrays import Records

TASKS = """
    select species, region, information, candidate_sites as sites, nodes, entries, has_initial_betweenness
    from network_matrices
    order by nodes * len(entries) desc
"""
COLUMNS = "species varchar, region varchar, information varchar, metric varchar, node integer, score double"


def run(sites: int, nodes: int, entries: Records, has_initial_betweenness: bool) -> pa.Table:
    return pa.concat_tables(
        pa.table({"metric": [metric] * sites, "node": np.arange(sites), "score": scores[:sites]})
        for metric, scores in initial_scores(Network.from_edges(nodes, **entries), has_initial_betweenness).items()
    )
