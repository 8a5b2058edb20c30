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
from pyanalytics.warehouse.ledger import LEDGER
from pyanalytics.warehouse.tasks import argument

# A warehouse from an earlier release lacks these tables, so empty ones stand in for them.
NEWER_TABLES = {
    "large_waters": "site_id varchar",
    "input_replicates": "replicate integer, origin varchar, destination varchar, boats double",
    "site_errors": "site_id varchar, log_traffic_sd double, dispersion double, if_flatter double, if_steeper double",
    "season_shifts": "shift varchar, shift_number integer, hours double, share double",
    "site_ramps": "site_id varchar, ramp varchar, ramp_name varchar, ramps int, ramp_share double, has_records bool",
    "hours_worked": "site_id varchar, ramp varchar, shift varchar, hours_paid double, share_met double",
    "measured_traffic": "site_id varchar, inspections double",
}
# The models that lead from `plan_requests` to `plan_problems`.
STEPS = {"plan_areas": "table", "site_inspections": "view", "plan_trips": "view", "plan_problems": "view"}


def plans_in_hours(connection: DuckDBPyConnection) -> bool:
    """Say whether the study has records, shifts or ramps."""
    has_shifts = has_table(connection, "season_shifts") and connection.table("season_shifts").fetchall()
    return bool(has_shifts or read_settings(connection).get("ramps"))


def areas_of(connection: DuckDBPyConnection, requests: Sequence[Request], reader: Reader | None = None) -> list[Area]:
    """Return the area of each request, from one query for them all."""
    # The temporary tables below last only as long as this connection.
    with second_connection(connection) as own:
        stored = {name for (name,) in own.execute(f"select name from {LEDGER}").fetchall()}
        for name in NEWER_TABLES.keys() - stored:
            own.execute(f"create temporary table {name} ({NEWER_TABLES[name]})")
        atlas = _atlas(own, requests)
        questions = [look_up(request, atlas, reader or Reader()) for request in requests]
        # The models that serve named plans serve these too, as a temporary table hides a stored one.
        own.register("plan_requests", to_arrow({str(number): each for number, each in enumerate(questions)}))
        for name, kind in STEPS.items():
            model = (MODELS / "plans" / f"{name}.sql").read_text("utf-8")
            own.execute(f"create temporary {kind} {name} as\n{model}")
        problems = own.sql(
            "select * exclude (plan, question) from plan_problems order by plan::integer"
        ).to_arrow_table()
    return [
        Area(question, **{name: argument(problems[name][row]) for name in problems.column_names})
        for row, question in enumerate(questions)
    ]


def _atlas(connection: DuckDBPyConnection, requests: Sequence[Request]) -> Atlas:
    settings, sites = read_settings(connection), connection.table("sites").to_arrow_table()
    if "can_staff" not in sites.column_names:
        sites = sites.append_column("can_staff", pa.repeat(True, len(sites)))
    attributes = None
    names_a_column = settings.get("ramps") or any(request.ramps or request.protect for request in requests)
    if names_a_column and has_table(connection, "site_attributes"):
        attributes = connection.table("site_attributes").to_arrow_table()
    return Atlas(
        sites,
        attributes,
        settings["studied_species"],
        infestation_known=not settings["unknown_infestation"],
        is_estimated=bool(settings.get("estimate")),
        recorded={site_id for (site_id,) in connection.sql("select site_id from site_ramps").fetchall()},
        ramps=settings.get("ramps"),
        wage=settings.get("wage"),
    )
