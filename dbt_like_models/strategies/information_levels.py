"""One row per information level: what a ranking at that level knows. The last is that of the random benchmark.

key: information
"""

import pyarrow as pa

from pyanalytics.centrality.strategies import LEVELS

TASKS = "select 'none' as benchmark"
COLUMNS = """
    information varchar, label varchar, position integer,
    knows_infestation boolean, knows_boats boolean, knows_direction boolean
"""


def run(benchmark: str) -> pa.Table:
    rows = [{"information": name, **vars(level)} for name, level in LEVELS.items()]
    rows.append({"information": benchmark, "label": "Nothing known"})
    return pa.Table.from_pylist([row | {"position": position} for position, row in enumerate(rows, start=1)])
