"""Look up requests in a finished warehouse, and fetch what is needed to answer them."""

from collections.abc import Sequence

import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.inputs.reader import Reader
from pyanalytics.planning.area import Area
from pyanalytics.planning.atlas import Atlas
from pyanalytics.planning.question import look_up, to_arrow
from pyanalytics.planning.request import Request
from pyanalytics.study.project import MODELS
from pyanalytics.warehouse.connections import has_table, read_settings, second_connection
from pyanalytics.warehouse.tasks import argument

# A warehouse from an earlier release lacks these tables, so empty ones stand in for them.
NEWER_TABLES = {
    "large_waters": "site_id varchar",
}


def areas_of(connection: DuckDBPyConnection, requests: Sequence[Request], reader: Reader | None = None) -> list[Area]:
    """Return the area of each request, from one query for them all."""
    # The temporary tables below last only as long as this connection.
    with second_connection(connection) as own:
        for name, columns in NEWER_TABLES.items():
            if not has_table(own, name):
                own.execute(f"create temporary table {name} ({columns})")
        atlas = _atlas(own, requests)
        questions = [look_up(request, atlas, reader or Reader()) for request in requests]
        # The model that serves named plans serves these too, as a temporary table hides the stored one.
        own.register("plan_requests", to_arrow({str(number): each for number, each in enumerate(questions)}))
        model = own.sql((MODELS / "plans" / "plan_problems.sql").read_text("utf-8"))
        problems = model.order("plan::integer").project("* exclude (plan, question)").to_arrow_table()
    return [
        Area(question, **{name: argument(problems[name][row]) for name in problems.column_names})
        for row, question in enumerate(questions)
    ]


def _atlas(connection: DuckDBPyConnection, requests: Sequence[Request]) -> Atlas:
    settings, sites = read_settings(connection), connection.table("sites").to_arrow_table()
    if "can_staff" not in sites.column_names:
        sites = sites.append_column("can_staff", pa.repeat(True, len(sites)))
    attributes = None
    if any(request.ramps or request.protect for request in requests) and has_table(connection, "site_attributes"):
        attributes = connection.table("site_attributes").to_arrow_table()
    return Atlas(sites, attributes, settings["studied_species"], not settings["unknown_infestation"])
