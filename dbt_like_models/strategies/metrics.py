"""One row per metric, with its name in words.

key: metric
"""

import pyarrow as pa

from pyanalytics.centrality.strategies import METRICS

TASKS = "select 'random' as benchmark"
COLUMNS = "metric varchar, label varchar, position integer"


def run(benchmark: str) -> pa.Table:
    labels = [*(metric.label for metric in METRICS.values()), "Random"]
    return pa.table({"metric": [*METRICS, benchmark], "label": labels, "position": range(1, len(labels) + 1)})
