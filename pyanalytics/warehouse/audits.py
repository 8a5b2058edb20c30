"""Checks that must find nothing before a warehouse is published."""

from collections.abc import Iterable

from duckdb import DuckDBPyConnection

from pyanalytics.errors import PyanalyticsError
from pyanalytics.warehouse.models import Model
from pyanalytics.warehouse.quoting import identifier

ROWS_SHOWN = 3


class AuditError(PyanalyticsError):
    """The tables that were built break a rule."""


def check_key(connection: DuckDBPyConnection, model: Model) -> None:
    """Refuse a table in which two rows share the key that its model states. It is stored in the key's order."""
    if model.key:
        key = ", ".join(map(identifier, model.key))
        table = identifier(model.name)
        # Hashes are quicker to compare than text, and keys whose hashes differ are different.
        neighbours = f"select hash({key}) = lag(hash({key})) over () as is_alike from {table}"
        if connection.execute(f"from ({neighbours}) where is_alike limit 1").fetchall():
            repeated = f"select {key} from {table} group by all having count(*) > 1"
            _expect_no_row(connection, repeated, f"{model.file or model.name}: each key must appear once.")


def run_audits(connection: DuckDBPyConnection, audits: Iterable[Model]) -> None:
    for audit in audits:
        _expect_no_row(connection, audit.sql, f"{audit.name}: {audit.description}")


def _expect_no_row(connection: DuckDBPyConnection, sql: str, rule: str) -> None:
    if rows := connection.execute(f"from ({sql}\n) limit {ROWS_SHOWN}").fetchall():
        columns = [name for name, *_ in connection.description]
        shown = "\n".join(f"  {dict(zip(columns, row, strict=True))}" for row in rows)
        raise AuditError(f"An audit failed, so nothing was published. {rule}\n{shown}")
