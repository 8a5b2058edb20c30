"""The table `model_runs`: what each model reads, how large it is, and how long it took."""

from collections.abc import Mapping
from dataclasses import dataclass

import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.warehouse.models import RUNS, Model

SCHEMA = pa.schema(
    {
        "model": pa.string(),
        "seconds": pa.float64(),
        "rows": pa.int64(),
        "reads": pa.list_(pa.string()),
        "was_rebuilt": pa.bool_(),
    }
)
MODEL = Model(
    RUNS,
    "source",
    "One row per table, view and macro in the model graph, as of the last refresh that had something to build.",
    key=("model",),
    glossary={
        "model": "Name of the table, view or macro.",
        "seconds": "Seconds of work when it was last built, added up over workers. Null for a stored object.",
        "rows": "Number of rows. Null for a view, a macro, or an object that an analyst stored.",
        "reads": "The tables, views and macros that it reads directly.",
        "was_rebuilt": "Whether that refresh built it. If not, it was up to date.",
    },
)


@dataclass(frozen=True)
class Run:
    """What building a model took and gave. Only a table has `rows`, and a `digest` of them."""

    seconds: float | None = None
    rows: int | None = None
    was_rebuilt: bool = False
    digest: str = ""


def earlier_runs(connection: DuckDBPyConnection) -> dict[str, Run]:
    """Read what the last refresh recorded, which still holds for a model that is not built again."""
    found = connection.execute(f"select model, seconds, rows from {RUNS}").fetchall()
    return {name: Run(seconds, rows) for name, seconds, rows in found}


def to_arrow(runs: Mapping[str, Run], reads: Mapping[str, frozenset[str]]) -> pa.Table:
    rows = [{"model": name, "reads": sorted(reads[name]), **vars(runs[name])} for name in sorted(runs)]
    return pa.Table.from_pylist(rows, SCHEMA)
