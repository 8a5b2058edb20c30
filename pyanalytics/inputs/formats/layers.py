"""Read shapefiles and GeoPackages with GDAL, which comes with the extra `gis`.

GDAL follows what a file tells it: a path can be a URL, and a table can be a view of another file. So it is only ever
shown a copy, under a name of ours, in a folder of its own, of a file whose first bytes and schema we have checked.
"""

import re
import shutil
import sqlite3
import struct
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import pyarrow as pa

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.code_pages import BYTE_FOR_BYTE, dbf_encoding, decoded
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.paths import shapefile_parts, unsaved_edits
from pyanalytics.inputs.formats.shapes import Geometry, from_wkb
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.formats.typed import read_typed

# Stored tables, their indexes, and triggers, which reading never fires. Views and other virtual tables can run code.
HARMLESS_SQL = re.compile(
    r'CREATE (TABLE|(UNIQUE )?INDEX|TRIGGER)\b.*|CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\([\w\s,"]+\)',
    re.IGNORECASE | re.DOTALL,
)
COMPUTED_COLUMNS = """
    select tables.name
    from sqlite_master as tables, pragma_table_xinfo(tables.name) as columns
    where tables.sql like 'create table%' and columns.hidden = 2"""


def read_shapefile(opening: Opening) -> TextTable:
    opening.refuse_part()
    parts = shapefile_parts(opening.path)
    if missing := [suffix for suffix in (".shx", ".dbf") if suffix not in parts]:
        raise InputError(f"{opening.file}: the shapefile lacks its {' and '.join(missing)}. Keep its files together.")
    # GDAL would put a .cpg before the encoding that it is given, so it sees none.
    code_page = parts.pop(".cpg", None)
    with _copied(opening, {".shp": opening.path} | parts) as (pyogrio, path):
        for suffix in (".shp", ".shx", ".dbf"):
            _check_length(path.with_suffix(suffix), opening.file)
        encoding = dbf_encoding(path.with_suffix(".dbf"), code_page, opening)
        return replace(_read_layer(pyogrio, path, opening, encoding=encoding), form="shapefile")


def read_geopackage(opening: Opening) -> TextTable:
    for journal in unsaved_edits(opening.path):
        raise InputError(f"{opening.file}: its last edits are still in {journal.name}. Close it in your GIS program.")
    with _copied(opening, {".gpkg": opening.path}) as (pyogrio, path):
        _check_schema(path, opening.file)
        layers = {name: pyogrio.read_info(path, layer=name) for name, _ in pyogrio.list_layers(path)}
        if opening.part is not None:
            name = opening.named_part("layer", layers)
        else:
            # The kind of geometry counts as a header, so that a caller can ask for outlines.
            scores = {n: opening.score([*i["fields"], f"({i['geometry_type']})"]) for n, i in layers.items()}
            name = opening.best_part("layer", scores)
        file = f"{opening.file}#{name}" if len(layers) > 1 else opening.file
        # A key with a name of its own may be the site's id.
        keyed = layers[name]["fid_column"] not in ("", "fid")
        return _read_layer(pyogrio, path, replace(opening, file=file), name, return_fids=keyed)


@contextmanager
def _copied(opening: Opening, files: Mapping[str, Path]) -> Iterator[tuple[Any, Path]]:
    """Copy `files`, keyed by suffix, and yield pyogrio and the first copy. Raise any error as an InputError."""
    limits.enforce(opening.file, sum(file.stat().st_size for file in files.values()), limits.UNPACKED_BYTES, "bytes")
    try:
        import pyogrio
    except ImportError:
        raise InputError(
            f"{opening.file}: shapefiles and GeoPackages need the extra gis. Add it with "
            'pip install "ais-inspection-warehouse[gis]" (in a checkout, pip install ".[gis]"), or export GeoJSON.'
        ) from None
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        copies = [shutil.copyfile(file, Path(folder, f"layer{suffix}")) for suffix, file in files.items()]
        try:
            yield pyogrio, copies[0]
        except (
            RuntimeError,
            ValueError,
            LookupError,
            OSError,
            struct.error,
            sqlite3.Error,
            pa.ArrowException,
        ) as error:
            reason = quoted(str(error).replace(folder, ""))
            raise InputError(f"{opening.file}: this layer cannot be read ({reason}). Export it again.") from None


def _check_length(part: Path, file: str) -> None:
    """Compare a part of a shapefile with the length that it declares. GDAL takes what is cut off for blanks."""
    with part.open("rb") as stream:
        head = stream.read(28)
    if part.suffix == ".dbf":
        rows, header_length, row_length = struct.unpack_from("<IHH", head, 4)
        declared = header_length + rows * row_length
    else:
        declared = 2 * struct.unpack_from(">I", head, 24)[0]
    if part.stat().st_size < declared:
        raise InputError(f"{file}: its {part.suffix} is cut short. Copy or download it again.")


def _check_schema(path: Path, file: str) -> None:
    with closing(sqlite3.connect(path)) as database:
        schema = dict(database.execute("select name, sql from sqlite_master where sql is not null").fetchall())
        computed = [name for name, sql in schema.items() if not HARMLESS_SQL.fullmatch(str(sql))]
        computed = computed or [name for (name,) in database.execute(COMPUTED_COLUMNS)]
    if computed:
        raise InputError(
            f"{file}: {quoted(computed[0])} is a view or a computed table, which could open other files. "
            "Export the layer to a GeoPackage of its own."
        )
    if "gpkg_contents" not in schema:
        raise InputError(f"{file}: this is a database, but no GeoPackage. Export the table as CSV.")


def _read_layer(
    pyogrio: Any, path: Path, opening: Opening, layer: str | None = None, encoding: str | None = None, **options: Any
) -> TextTable:
    options["encoding"] = encoding and BYTE_FOR_BYTE
    info = pyogrio.read_info(path, layer=layer, encoding=options["encoding"], force_feature_count=True)
    limits.enforce_shape(opening.file, info["features"], len(info["fields"]))
    with pyogrio.raw.open_arrow(path, layer=layer, use_pyarrow=True, batch_size=1000, **options) as (meta, reader):
        batches, size = [], 0
        for batch in reader:
            limits.enforce(opening.file, size := size + batch.nbytes, limits.UNPACKED_BYTES, "bytes unpacked")
            batches.append(batch)
        table = pa.Table.from_batches(batches, reader.schema)
    table.validate(full=True)
    table = decoded(table, encoding) if encoding else table
    if meta["geometry_type"] is None:
        return replace(read_typed(table, opening.file, opening.report), form="layer")
    name = meta["geometry_name"] or "wkb_geometry"
    geometry = Geometry(list(map(from_wkb, table[name].to_pylist())), _defined(meta["crs"]))
    fields = table.drop_columns(name) if table.num_columns > 1 else pa.table({"": pa.nulls(table.num_rows)})
    return replace(read_typed(fields, opening.file, opening.report), form="layer", geometry=geometry)


def _defined(crs: str | None) -> str | None:
    """Return None for the placeholder that a GeoPackage names when it has no coordinate system."""
    return None if crs is None or re.match(r'\w+\["Undefined', crs) else crs
