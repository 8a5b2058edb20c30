"""The tables, views and macros that an analyst keeps in a warehouse, as parts of the model graph."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.graph import Step, plan_steps
from pyanalytics.warehouse.ledger import Ledger, table_digests
from pyanalytics.warehouse.models import Model
from pyanalytics.warehouse.quoting import identifier

_OBJECTS = """
    select schema_name, name, kind, definition, is_whole
    from (
        select database_name, schema_name, table_name as name, 'source' as kind, '' as definition, true as is_whole
        from duckdb_tables()
        union all
        select database_name, schema_name, view_name, 'view', sql, true from duckdb_views() where not internal
        union all
        -- One query that reads all that a macro's overloads do. The catalog leaves out its parameters' defaults.
        select
            database_name,
            schema_name,
            function_name,
            'macro',
            'select ' || string_agg('(' || macro_definition || ')', ', ' order by macro_definition),
            max(len(parameters)) = 0
        from duckdb_functions()
        where not internal
        group by all
    )
    where database_name = current_database()
    order by all
"""


def plan_with_stored(models: Sequence[Model], warehouse: Path | None) -> dict[str, Step]:
    """Plan the models together with whatever they read of the analyst's own in `warehouse`."""
    if warehouse is None or not warehouse.exists():
        return plan_steps(models)
    with reading(warehouse) as connection:
        stored, places = _stored(connection)
        steps = plan_steps(models, stored)
        for name, step in steps.items():
            if step.model.is_stored and step.model.kind == "source":
                (digest,) = table_digests(connection, [places[name]])
                steps[name] = replace(step, model=replace(step.model, text=digest))
    return steps


def _stored(connection: DuckDBPyConnection) -> tuple[list[Model], dict[str, str]]:
    """Return the objects that no refresh made, and each one's name in SQL."""
    ours, models, places = Ledger(connection).ours, {}, {}
    for schema, plain, kind, definition, is_whole in connection.execute(_OBJECTS).fetchall():
        name = (plain if schema == "main" else f"{schema}.{plain}").lower()
        if name in ours:
            continue
        if name in models:
            # A macro and a table may share a name. Then neither is followed, as no statement can be read here.
            kind, definition, is_whole = "macro", "", False
        text = definition if is_whole else ""
        models[name] = Model(
            name, kind, "", file=f"{name} (in the warehouse)", text=text, sql=definition, is_stored=True
        )
        places[name] = f"{identifier(schema)}.{identifier(plain)}"
    return list(models.values()), places
