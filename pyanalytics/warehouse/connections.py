"""Open warehouse files."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from os import PathLike
from pathlib import Path
from typing import Any

import duckdb

from pyanalytics.errors import InputError
from pyanalytics.options.outputs import is_duckdb_file
from pyanalytics.version import FORMAT_VERSION
from pyanalytics.warehouse.quoting import literal

_NOT_OURS = "{} is not a pyanalytics warehouse, and was left as it is. Pass another --warehouse."
_SESSION = "set enable_progress_bar = false; set python_enable_replacements = false; use warehouse"


def attach(path: Path, mode: str, **config: str) -> duckdb.DuckDBPyConnection:
    """Connect to a DuckDB file. `mode` holds options of ATTACH.

    `duckdb.connect(path)` would share any open connection's view of the file, which a refresh may have replaced.
    """
    connection = duckdb.connect(
        config={"autoinstall_known_extensions": False, "storage_compatibility_version": "v1.0.0", **config}
    )
    try:
        connection.execute(f"attach {literal(full_name(path))} as warehouse (type duckdb, {mode}); {_SESSION}")
    except (duckdb.Error, UnicodeDecodeError) as error:
        # On Windows the error holds the system's own words, in the user's language and code page.
        connection.close()
        raise InputError(f"{_why_not_open(path, error)}\n{error}") from None
    return connection


def full_name(path: Path) -> str:
    r"""Spell out a path for DuckDB, without the prefix \\?\ that Windows gives to a long one."""
    return re.sub(r"^\\\\\?\\(UNC\\)?", lambda found: "\\\\" if found[1] else "", str(path.resolve()))


def _why_not_open(path: Path, error: Exception) -> str:
    """Tell a file that is in use from one that is not ours by its first bytes, as errors may be translated."""
    # Those two are DuckDB's own. They spare opening the file, which on POSIX would drop this process's lock on it.
    if not any(sign in str(error) for sign in ("set lock", "file handle conflict")):
        with suppress(OSError):
            if path.exists() and not is_duckdb_file(path):
                return _NOT_OURS.format(path)
    return (
        f"{path} cannot be opened. If it is open in another program or connection, close it there, or open it "
        "read-only, and try again. Nothing was changed."
    )


def second_connection(connection: duckdb.DuckDBPyConnection) -> duckdb.DuckDBPyConnection:
    """Connect to the same warehouse, to work beside the first connection."""
    return connection.cursor().execute(_SESSION)


@contextmanager
def reading(path: str | PathLike[str]) -> Iterator[duckdb.DuckDBPyConnection]:
    """Open a warehouse read-only, after checking that it is one, and of a format that we know."""
    path = Path(path)
    if not path.exists():
        raise InputError(f"There is no warehouse at {path}. Run pyanalytics refresh, or pass --warehouse.")
    with attach(path, "read_only") as connection:
        try:
            ((version,),) = connection.execute("select format_version::integer from warehouse_info").fetchall()
        except (duckdb.Error, ValueError):
            raise InputError(_NOT_OURS.format(path)) from None
        if version > FORMAT_VERSION:
            raise InputError(
                f"{path} has format version {version}, which is newer than this pyanalytics reads "
                f"({FORMAT_VERSION}). Upgrade pyanalytics."
            )
        yield connection


@contextmanager
def blaming(file: str) -> Iterator[None]:
    """Name the file whose SQL is wrong. Running out of disk or memory is not its fault."""
    try:
        yield
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
        raise InputError(f"{file}: {error}") from None


def has_table(connection: duckdb.DuckDBPyConnection, name: str) -> bool:
    """Say whether a refresh made this table or view. One from an earlier release lacks the newer ones."""
    return bool(connection.execute("select 1 from build_ledger where name = ?", [name]).fetchall())


def read_settings(connection: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    """Return the row of `settings`. One from an earlier release lacks the newer keys."""
    row = connection.table("settings")
    return dict(zip(row.columns, row.fetchall()[0], strict=True))
