"""Tell a file's format by its first bytes, and hand it to the reader of that format."""

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats import archives, geojson
from pyanalytics.inputs.formats.decoding import read_utf8
from pyanalytics.inputs.formats.delimited import read_delimited
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.table import TextTable

ZIP, OLD_OFFICE, PARQUET = b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1"
SHAPEFILE, SQLITE = b"\x00\x00\x27\x0a", b"SQLite format 3\x00"


def read_file(opening: Opening, may_unpack: bool = True) -> TextTable:
    try:
        with opening.path.open("rb") as stream:
            magic = stream.read(len(SQLITE))
        if magic.startswith(ZIP) and may_unpack and (members := archives.tables_in(opening)):
            with archives.unpacked(opening, members) as member:
                return read_file(member, may_unpack=False)
        return _read_plain(opening, magic)
    except OSError as error:
        # On Windows, a spreadsheet program may keep everyone else from reading the file that it shows.
        remedy = " If it is open in another program, close it." * isinstance(error, PermissionError)
        raise InputError(f"{opening.file}: {error.strerror}.{remedy}") from None


def _read_plain(opening: Opening, magic: bytes) -> TextTable:
    if magic.startswith(ZIP):
        from pyanalytics.inputs.formats.workbooks import read_workbook

        return read_workbook(opening)
    if magic.startswith((SHAPEFILE, SQLITE)):
        from pyanalytics.inputs.formats import layers

        return layers.read_geopackage(opening) if magic == SQLITE else layers.read_shapefile(opening)
    if magic.startswith(OLD_OFFICE):
        raise InputError(f"{opening.file}: this is an old .xls or a locked workbook. Save it as xlsx or CSV.")
    if opening.path.suffix.lower() in (".dbf", ".shx"):
        raise InputError(f"{opening.file}: this is a part of a shapefile. Name its .shp, or export the table as CSV.")
    opening.refuse_part()
    if magic.startswith(PARQUET):
        from pyanalytics.inputs.formats.parquet import read_parquet

        return read_parquet(opening)
    data = read_utf8(opening)
    return geojson.read_geojson(data, opening) if geojson.is_json(data) else read_delimited(data, opening)
