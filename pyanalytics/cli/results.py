"""Write the result of a query, whatever its types."""

from typing import Any

from duckdb import DuckDBPyRelation
from duckdb.sqltypes import DuckDBPyType

from pyanalytics.commands.query import result_of
from pyanalytics.reports.blocks import as_csv, as_json, as_table
from pyanalytics.warehouse.quoting import identifier

# Python holds these exactly. It has no infinite date, nanosecond or year 10000.
EXACT = {
    *(sign + size for sign in ("", "u") for size in ("tinyint", "smallint", "integer", "bigint", "hugeint")),
    *("boolean", "float", "double", "decimal", "varchar"),
}


def query_report(form: str, **arguments: Any) -> str:
    with result_of(**arguments) as result:
        names, rows = ([], []) if result is None else (result.columns, _rows(result))
    headers: list[str] = []
    for name in names:
        # A join can give two columns one name, and a JSON object would keep only the last.
        while name in headers:
            name += "_"
        headers.append(name)
    if form == "json":
        return as_json([dict(zip(headers, row, strict=True)) for row in rows])
    return as_csv(headers, rows) if form == "csv" else as_table(headers, rows)


def _rows(result: DuckDBPyRelation) -> list[tuple[Any, ...]]:
    plain = [_plain(f"#{number}", kind) for number, kind in enumerate(result.types, start=1)]
    is_plain = all(kind.id in EXACT for kind in result.types)
    return (result if is_plain else result.project(", ".join(plain))).fetchall()


def _plain(value: str, kind: DuckDBPyType) -> str:
    """Write SQL that keeps a value's shape, and has DuckDB spell each part that is not `EXACT`."""
    children: list[Any] = list(kind.children) if kind.id in ("list", "array", "map", "struct") else []
    match kind.id:
        case "list" | "array":
            return f"list_transform({value}, lambda item: {_plain('item', children[0][1])})"
        case "map":
            key, held = _plain("entry.key", children[0][1]), _plain("entry.value", children[1][1])
            return f"list_transform(map_entries({value}), lambda entry: row({key}, {held}))"
        case "struct" if all(name for name, _ in children):
            fields = (f"{identifier(name)} := {_plain(f'({value}).{identifier(name)}', of)}" for name, of in children)
            return f"case when {value} is not null then struct_pack({', '.join(fields)}) end"
    return value if kind.id in EXACT else f"{value}::varchar"
