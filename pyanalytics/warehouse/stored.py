"""The tables, views and macros that an analyst keeps in a warehouse, as parts of the model graph."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.graph import Step, plan_steps
from pyanalytics.warehouse.ledger import Ledger, table_digests
from pyanalytics.warehouse.models import Kind, Model
from pyanalytics.warehouse.quoting import identifier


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
    models, places = {}, {}
    for name, schema, plain, object_type, _, definition, parameters in Ledger(connection).others:
        kind: Kind = "source" if object_type == "table" else object_type.removesuffix(" table")
        if name in models:
            # A macro and a table may share a name. Then neither is followed, as no statement can be read here.
            kind, definition = "macro", ""
        # The catalog leaves out the defaults of a macro's parameters, so a change to one could not be seen.
        text = "" if parameters else definition
        models[name] = Model(
            name, kind, "", file=f"{name} (in the warehouse)", text=text, sql=definition, is_stored=True
        )
        places[name] = f"{identifier(schema)}.{identifier(plain)}"
    return list(models.values()), places
