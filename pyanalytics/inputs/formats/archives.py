"""Take the one table or layer out of a zip, and find the files that go with a layer."""

import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path, PurePosixPath

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.paths import SHAPEFILE_PARTS

LAYERS = (".json", ".geojson", ".topojson", ".gpkg", ".shp")
TABLES = (".csv", ".tsv", ".tab", ".txt", ".dat", ".gz", ".parquet", ".xlsx", *LAYERS)
NO_DATA = re.compile(
    r"__MACOSX/|/$|(^|/)(\.[^./]|read.?me|(licen[cs]e|citations?|rights|metadata)(\.|$))", re.IGNORECASE
)
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


def tables_in(opening: Opening) -> list[str]:
    """List the members that may hold data. A workbook is a zip too, but none of its members count."""
    try:
        with zipfile.ZipFile(opening.path) as archive:
            names = archive.namelist()
    except DAMAGE:
        return []
    if "[Content_Types].xml" in names:
        return []
    names = [name for name in names if not NO_DATA.search(name)]
    tables = [name for name in names if name.lower().endswith(TABLES)]
    return tables or [name for name in names if not PurePosixPath(name).suffix]


@contextmanager
def unpacked(opening: Opening, tables: list[str]) -> Iterator[Opening]:
    """Write the member that is meant to a folder of its own, with the other files of a shapefile."""
    name, part = _choose(opening, tables)
    member = PurePosixPath(name)
    suffix = member.suffix.lower()
    wanted = {str(member.with_suffix(end)).lower(): end for end in SHAPEFILE_PARTS if suffix == ".shp"}
    with tempfile.TemporaryDirectory() as folder:
        # The names are ours, so no member can be written outside the folder.
        path = Path(folder, "member").with_suffix(suffix)
        try:
            with zipfile.ZipFile(opening.path) as archive:
                entries = {
                    wanted[key]: entry for entry in archive.infolist() if (key := entry.filename.lower()) in wanted
                }
                entries[suffix] = archive.getinfo(name)
                enforce_size(opening.file, list(entries.values()), limits.UNPACKED_BYTES)
                for end, entry in entries.items():
                    with archive.open(entry) as packed, path.with_suffix(end).open("wb") as plain:
                        shutil.copyfileobj(packed, plain)
        except DAMAGE as error:
            raise InputError(f"{opening.file}: the zip is damaged or locked ({quoted(error)}). Unpack it.") from None
        yield replace(opening, path=path, part=part)


def enforce_size(file: str, entries: list[zipfile.ZipInfo], limit: int) -> None:
    # zipfile never unpacks more than a member declares, if it is stored or deflated.
    limits.enforce(file, sum(entry.file_size for entry in entries), limit, "bytes unpacked")
    if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
        raise InputError(f"{file}: the zip is packed in a way that is not read. Unpack it.")


def _choose(opening: Opening, tables: list[str]) -> tuple[str, str | None]:
    """Return a member, and the sheet or layer of it that was asked for."""
    by_name = {PurePosixPath(name).name: name for name in tables}
    if len(by_name) < len(tables):
        raise InputError(f"{opening.file}: it holds several tables of one name. Unpack it, and name the one to read.")
    if opening.part is not None:
        if len(tables) == 1 and tables[0].lower().endswith((".xlsx", ".gpkg")) and opening.part not in by_name:
            return tables[0], opening.part
        return by_name[opening.named_part("table", by_name)], None
    # A Darwin Core archive keeps its records in occurrence.txt.
    layers = [name for name in by_name if name.lower().endswith((".shp", ".gpkg")) or name == "occurrence.txt"]
    beside_layers = all(name in layers or name.lower().endswith(".txt") for name in by_name)
    names = layers if layers and beside_layers else list(by_name)
    if len(names) > 1:
        raise InputError(f"{opening.file}: it holds {listed(names, 20)}. Choose one, as in {opening.file}#{names[0]}")
    if len(tables) > 1:
        opening.note("member", f"{quoted(names[0])} was read; add #NAME to the path for another of its files")
    return by_name[names[0]], None
