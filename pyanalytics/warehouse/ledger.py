"""The record of what a refresh made, and from what. It tells our objects from an analyst's."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import astuple, dataclass

import duckdb
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from pyanalytics.errors import InputError, listed
from pyanalytics.warehouse.quoting import identifier

LEDGER = "build_ledger"

_ENTRIES = f"select name, type, fingerprint, digest from {LEDGER}"
# A macro's `sql` is one query that reads all that its overloads do.
_OBJECTS = """
    select lower(if(schema_name = 'main', name, schema_name || '.' || name)), * exclude (database_name)
    from (
        select database_name, schema_name, table_name as name, 'table' as type, comment, '' as sql, 0 as parameters
        from duckdb_tables()
        union all
        select database_name, schema_name, view_name, 'view', comment, sql, 0 from duckdb_views() where not internal
        union all
        select
            database_name, schema_name, function_name, replace(function_type, 'table_macro', 'macro table'), comment,
            'select ' || string_agg('(' || macro_definition || ')', ', ' order by macro_definition),
            max(len(parameters))
        from duckdb_functions()
        where not internal
        group by all
    )
    where database_name = current_database()
    order by all
"""
_COLUMNS = """
    select column_name, comment
    from duckdb_columns()
    where database_name = current_database() and schema_name = 'main' and lower(table_name) = ?
    order by column_index
"""


@dataclass(frozen=True)
class Entry:
    """A `fingerprint` of all that went into an object, and a `digest` of what came out."""

    type: str
    fingerprint: str
    digest: str


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def table_digests(connection: DuckDBPyConnection, tables: Sequence[str]) -> list[str]:
    """Hash each table's columns and rows, whatever the rows' order. The names are given as SQL, with their quotes."""
    totals = [f"select {at}, count(*), sum(hash(row(*columns(*)))) from {table}" for at, table in enumerate(tables)]
    found = sorted(connection.execute(" union all ".join(totals)).fetchall()) if tables else []
    return [digest_of(connection.table(tables[at]), rows, row_hashes) for at, rows, row_hashes in found]


def digest_of(table: DuckDBPyRelation, rows: int = 0, row_hashes: int | None = None) -> str:
    """Return the digest of a table with these totals, which by default are those of an empty one."""
    return fingerprint(table.columns, [str(kind) for kind in table.types], [(rows, row_hashes)])


def last_recipe(connection: DuckDBPyConnection) -> str:
    """Return the fingerprint of all that went into the last refresh, or nothing if the warehouse has no ledger."""
    with suppress(duckdb.ProgrammingError):
        for (recipe,) in connection.execute(f"select fingerprint from {LEDGER} where name = '{LEDGER}'").fetchall():
            return str(recipe)
    return ""


class Ledger:
    """What the last refresh left in a warehouse, and which of its tables someone has edited since."""

    def __init__(self, connection: DuckDBPyConnection) -> None:
        # To list the macros, DuckDB goes through all its own functions too. A new warehouse is spared that.
        is_new = not connection.execute("from duckdb_tables() limit 1").fetchall()
        objects = [] if is_new else connection.execute(_OBJECTS).fetchall()
        rows = connection.execute(_ENTRIES).fetchall() if any(name == LEDGER for name, *_ in objects) else []
        self._recorded = {name: Entry(*entry) for name, *entry in rows}
        # All that we make has a comment. `create or replace` drops it, and the name is then the analyst's.
        commented = {(name, kind) for name, _, _, kind, comment, *_ in objects if comment is not None}
        self.ours = {name: entry for name, entry in self._recorded.items() if (name, entry.type) in commented}
        self.others = [row for row in objects if row[0] not in self.ours]

        tables = [name for name, entry in self.ours.items() if entry.type == "table" and name != LEDGER]
        digests = table_digests(connection, list(map(identifier, tables)))
        edited = [name for name, digest in zip(tables, digests, strict=True) if digest != self.ours[name].digest]
        self._edited_columns = {name: connection.execute(_COLUMNS, [name]).fetchall() for name in edited}

    def refuse_clashes(self, names: Collection[str]) -> None:
        if clashes := sorted({name for name, *_ in self.others} & {*names, LEDGER}):
            raise InputError(
                f"The warehouse holds {listed(clashes)}, which no refresh made, and a model has the same name. "
                "Rename yours (alter table ... rename to ...) or drop it. Nothing was changed."
            )

    def is_current(self, name: str, expected: str) -> bool:
        """Say whether an object was made from the same things, and has not been edited since."""
        return name in self.ours and self.ours[name].fingerprint == expected and name not in self._edited_columns

    def is_intact(self) -> bool:
        """Say whether every object of the last refresh is still as it was made."""
        return self.ours == self._recorded and not self._edited_columns

    def refuse_losing_columns(self, name: str, coming: Mapping[str, str | None]) -> None:
        """Stop before dropping a column that an analyst added. `coming` describes those that will take its place.

        A table that nobody edited can only lose columns that its model has ceased to make.
        """
        described = {column.lower(): description for column, description in coming.items()}
        # One with the name of a coming column is told from ours by its lack of a comment.
        at_risk = [
            column
            for column, comment in self._edited_columns.get(name, [])
            if column.lower() not in described or (described[column.lower()] and not comment)
        ]
        if at_risk:
            raise InputError(
                f"The table {name} has {listed(at_risk)}, which no refresh made, and a new build would lose that. "
                f"Keep it in a table of your own (create table my_{name} as from {name}), drop it here "
                f"(alter table {name} drop {identifier(at_risk[0])}), and refresh again. Nothing was changed."
            )

    def dropping(self, name: str) -> str:
        """Return the SQL that drops an object, if the last refresh made one of this name."""
        return f"drop {self.ours[name].type} {identifier(name)};" if name in self.ours else ""

    def write(self, connection: DuckDBPyConnection, entries: Mapping[str, Entry], recipe: str) -> None:
        connection.execute(f"""
            {self.dropping(LEDGER)}
            create table {LEDGER} (name varchar, type varchar, fingerprint varchar, digest varchar);
            comment on table {LEDGER} is 'Internal. One row per object that the last refresh made.';
            comment on column {LEDGER}.name is 'Name of the object.';
            comment on column {LEDGER}.type is 'Its SQL type, such as table or view.';
            comment on column {LEDGER}.fingerprint is 'Hash of the code, settings and tables it was made from.';
            comment on column {LEDGER}.digest is 'Hash of what it holds.';
        """)
        rows = sorted({**entries, LEDGER: Entry("table", recipe, "")}.items())
        columns = zip(*((name, *astuple(entry)) for name, entry in rows), strict=True)
        connection.execute(
            f"insert into {LEDGER} select unnest(?), unnest(?), unnest(?), unnest(?)",
            list(map(list, columns)),
        )
