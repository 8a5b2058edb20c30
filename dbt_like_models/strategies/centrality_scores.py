"""Internal. One row per site that can be staffed in each ranked network, for each metric other than degree.

key: species, region, information, metric, node
"""

import numpy as np
import pyarrow as pa

from pyanalytics.centrality.network import Network
from pyanalytics.centrality.ranking import SCORERS
from pyanalytics.centrality.strategies import METRICS
from pyanalytics.numerics.arrays import Records

TASKS = """
    select species, region, information, candidate_sites as sites, nodes, entries, has_initial_betweenness
    from network_matrices
    order by nodes * len(entries) desc
"""
COLUMNS = "species varchar, region varchar, information varchar, metric varchar, node integer, score double"


def run(sites: int, nodes: int, entries: Records, has_initial_betweenness: bool) -> pa.Table:
    network = Network.from_edges(nodes, **entries)
    return pa.concat_tables(
        pa.table({"metric": [name] * sites, "node": np.arange(sites), "score": SCORERS[name](network)[:sites]})
        for name, metric in METRICS.items()
        if name != "degree" and (has_initial_betweenness or not metric.is_slow)
    )
