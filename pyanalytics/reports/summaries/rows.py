"""Read a query's rows by name. An unchanged refresh has no time to import Arrow, so the summaries do without."""

from typing import Any

from duckdb import DuckDBPyConnection


def named_rows(connection: DuckDBPyConnection, sql: str) -> list[dict[str, Any]]:
    result = connection.execute(sql)
    names = [name for name, *_ in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]
