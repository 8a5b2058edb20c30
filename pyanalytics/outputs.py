"""Write a command's result to a file that the user named."""

from pathlib import Path

from pyanalytics.errors import InputError


def write_output(path: Path, content: bytes) -> None:
    """Write a file, but never over a database: `--output` is easy to mix up with `--warehouse`."""
    try:
        if path.is_file():
            with path.open("rb") as existing:
                if existing.read(12)[8:] == b"DUCK":
                    raise InputError(f"{path} is a DuckDB file, and was left as it is. Name another output.")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
