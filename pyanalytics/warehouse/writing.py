"""Put a model's table, view or macro in the warehouse, in place of the last one."""

import time

import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.warehouse.audits import check_key
from pyanalytics.warehouse.connections import blaming
from pyanalytics.warehouse.graph import Step
from pyanalytics.warehouse.ledger import Ledger, digest_of, table_digests
from pyanalytics.warehouse.quoting import identifier, literal
from pyanalytics.warehouse.runs import Run

ARROW = "_incoming_arrow"


def write(
    connection: DuckDBPyConnection, ledger: Ledger, step: Step, arrow: pa.Table | None = None, is_empty: bool = False
) -> Run:
    """Make an object, comment on it and check its key. `arrow` holds the rows of a source or a Python model.

    If the model `is_empty`, its query is not run: it only gives the table its columns.
    """
    start, model, name = time.perf_counter(), step.model, identifier(step.model.name)
    drop_old = ledger.dropping(model.name)
    with blaming(model.file or model.name):
        if model.kind == "macro":
            connection.execute(f"{drop_old}{step.statement}\n;{_comments(step, {})}")
            return Run(time.perf_counter() - start, was_rebuilt=True)
        # The old table may go only once the new one's columns are known, so until then that has another name.
        new = identifier(f"_incoming_{model.name}") if drop_old else name
        rows = _create(connection, step, new, arrow, is_empty)
        created = connection.table(new)
        columns, digest = {column: model.describe(column) for column in created.columns}, digest_of(created)
        ledger.refuse_losing_columns(model.name, columns)
        swap = f"{drop_old} alter {step.object_type} {new} rename to {name};" if drop_old else ""
        connection.execute(swap + _comments(step, columns))
        if model.kind == "view":
            return Run(time.perf_counter() - start, was_rebuilt=True)
        if rows > 1:
            check_key(connection, model)
        if rows:
            (digest,) = table_digests(connection, [name])
    return Run(time.perf_counter() - start, rows, True, digest)


def _create(connection: DuckDBPyConnection, step: Step, new: str, arrow: pa.Table | None, is_empty: bool) -> int:
    """Run a model's statement, and return the number of rows that it stored."""
    model = step.model
    ordered = f"order by {', '.join(map(identifier, model.key))}" if model.key else ""
    match model.kind:
        case "source":
            statement = f"create table {new} as from {ARROW} {ordered}"
        case "python":
            insert = f"insert into {new} by name from {ARROW} {ordered}" * (arrow is not None)
            statement = f"create table {new} ({model.columns}); {insert}"
        case "view":
            statement = f"create view {new} as {step.statement}"
        case _:
            # On one line with the model's first, so that DuckDB's line numbers are the file's.
            statement = f"create table {new} as from ({step.statement}\n) {'limit 0' if is_empty else ordered}"
    if arrow is not None:
        connection.register(ARROW, arrow)
    counts = connection.execute(statement).fetchall()
    if arrow is not None:
        connection.unregister(ARROW)
    return sum(count for (count,) in counts)


def _comments(step: Step, columns: dict[str, str | None]) -> str:
    name = identifier(step.model.name)
    comments = [f"comment on {step.object_type} {name} is {literal(step.model.description)}"]
    comments += [
        f"comment on column {name}.{identifier(column)} is {literal(description)}"
        for column, description in columns.items()
        if description
    ]
    return ";".join(comments)
