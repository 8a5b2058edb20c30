"""Find the files that a user's path stands for. This module is quick to import, as a refresh starts with it."""

from pathlib import Path

from pyanalytics.errors import InputError

SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")


def locate(source: Path) -> tuple[Path, str | None]:
    """Split `book.xlsx#Sheet` into a file that exists and a sheet."""
    try:
        if source.is_file():
            return source, None
        for at in (at for at, character in enumerate(source.name) if character == "#"):
            if at and (book := source.parent / source.name[:at]).is_file():
                return book, source.name[at + 1 :]
        problem = "this is not a regular file" if source.exists() else "there is no such file"
    except OSError as error:
        problem = str(error.strerror)
    raise InputError(f"{source}: {problem}.")


def files_of(source: Path) -> list[Path]:
    """List the files whose bytes decide what is read from `source`."""
    path = locate(source)[0]
    beside = shapefile_parts(path).values() if path.suffix.lower() == ".shp" else unsaved_edits(path)
    return [path, *beside]


def shapefile_parts(path: Path) -> dict[str, Path]:
    """Find the files that go with a .shp, by their suffix in lower case."""
    spellings = ((end, path.with_suffix(spelled)) for end in SHAPEFILE_PARTS for spelled in (end.upper(), end))
    return {end: file for end, file in spellings if file.is_file()}


def unsaved_edits(path: Path) -> list[Path]:
    """Find the journal in which a GeoPackage that is open elsewhere keeps its last edits, if it has one."""
    journal = path.with_name(f"{path.name}-wal")
    return [journal] if journal.is_file() and journal.stat().st_size else []
