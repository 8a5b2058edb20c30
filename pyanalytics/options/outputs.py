"""Write a command's result to a file that the user named."""

from pathlib import Path

from pyanalytics.errors import InputError

# A spreadsheet runs a cell that starts with one of these, so a CSV that we write puts an apostrophe before it.
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def write_output(path: Path, content: bytes) -> None:
    """Write a file, but never over a database: `--output` is easy to mix up with `--warehouse`."""
    try:
        if is_duckdb_file(path):
            raise InputError(f"{path} is a DuckDB file, and was left as it is. Name another output.")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        # Windows lets nobody write to a file that Excel shows.
        remedy = " If it is open in another program, close it." * (
            isinstance(error, PermissionError) and path.is_file()
        )
        raise InputError(f"Cannot write {path}: {error.strerror}.{remedy}") from None


def is_duckdb_file(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return stream.read(12)[8:] == b"DUCK"
