"""GIS layers and zips."""

import sqlite3
import struct
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pyogrio.raw
import pytest

from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.sites.outlines import read_outlines
from pyanalytics.study.project import checksums_of
from tests.helpers.driving import refusal, trips
from tests.inputs.files import LAKES, box, column, geojson, infested, reading, warnings, zipped

# Zone 15's central meridian is 93 degrees west, at an easting of 500,000. This northing is 45 degrees north.
X, Y = 500_000, 4_982_950
POINT = struct.pack("<BIdd", 1, 1, X, Y)
SQUARE = struct.pack("<BIII10d", 1, 3, 1, 5, *np.ravel(box(X - 90, Y - 90, X + 90, Y + 90)))
FIELDS = {"site_id": "007", "county_nam": "Hêtre", "infested": "yes"}
SITE = {"site_id": "A", "infested": True}
TRIP = "origin,destination,boats\nA,B,3\n"


def write_layer(name, shape=POINT, fields=FIELDS, **more):
    values = [np.array([value], object) for value in fields.values()]
    kind = "Point" if shape is POINT else "Polygon"
    pyogrio.raw.write(
        name, np.array([shape], object), values, list(fields), geometry_type=kind, crs="EPSG:26915", **more
    )
    return Path(name)


def zip_of(path):
    return zipped({f"export/{file.name}": file.read_bytes() for file in Path().glob(f"{path.stem}.*")})


def position(tables):
    return pytest.approx(column(tables, "longitude") + column(tables, "latitude"), abs=1e-4)


@pytest.mark.parametrize("pack", [Path, zip_of])
@pytest.mark.parametrize("shape", [POINT, SQUARE], ids=["point", "outline"])
@pytest.mark.parametrize("name", ["lakes.shp", "lakes.gpkg"])
def test_a_layer_gives_sites_in_its_own_system(name, shape, pack):
    tables = reading(pack(write_layer(name, shape)), crs="EPSG:26916")
    assert (infested(tables), position(tables)) == ("007", [-93, 45])


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_shapefiles_cut_headers_and_its_encoding_are_understood(encoding):
    assert column(reading(write_layer("lakes.shp", encoding=encoding)), "region") == ["Hêtre"]


@pytest.mark.parametrize(
    ("written", "code_page", "flag"),
    [
        ("cp1252", "ANSI 1252", None),
        ("cp1252", "88591", None),
        ("cp850", "OEM 850\r\n", None),
        ("utf-8", "65001", None),
        ("utf-8", "1252", "utf-8"),
        ("utf-8", "UTF-8", "cp1250"),
        ("cp1252", "UTF-8", "cp1252"),
        ("cp850", "1252", "cp850"),
    ],
)
def test_a_code_page_is_understood_as_programs_spell_it_and_the_flag_wins(written, code_page, flag):
    path = write_layer("lakes.shp", fields=FIELDS | {"county_nam": "Hêtre là"}, encoding=written)
    Path("lakes.cpg").write_text(code_page)
    tables = reading(path, encoding=flag)
    assert (column(tables, "region"), warnings(tables)) == (["Hêtre là"], "")


def test_a_code_page_that_cannot_be_right_is_refused():
    path = write_layer("lakes.shp", encoding="cp1252")
    Path("lakes.cpg").write_text("UTF-8")
    assert "as its .cpg says" in refusal(reading, path)


def test_a_shapefile_with_no_prj_needs_crs_and_one_with_no_dbf_is_refused():
    path = write_layer("lakes.shp")
    Path("lakes.prj").unlink()
    assert "--crs" in refusal(reading, path)
    assert position(reading(path, crs="EPSG:26915")) == [-93, 45]
    assert "Name its .shp" in refusal(reading, Path("lakes.dbf"))
    Path("lakes.dbf").unlink()
    assert "lacks its .dbf" in refusal(reading, path)


@pytest.mark.parametrize("part", ["lakes.dbf", "lakes.prj", "lakes.cpg"])
def test_each_part_of_a_shapefile_counts_in_its_checksum(part):
    files = [("sites", write_layer("lakes.shp"))]
    before = checksums_of(files)
    Path(part).write_bytes(Path(part).read_bytes() + b" ")
    assert checksums_of(files) != before


def test_the_layer_that_fits_is_read_and_a_tie_is_asked_about():
    write_layer("all.gpkg", fields={"road": "Main"}, layer="roads")
    assert infested(reading(write_layer("all.gpkg", layer="lakes"))) == "007"
    assert "all.gpkg#lakes" in refusal(reading, write_layer("all.gpkg", fields=FIELDS | {"site_id": "8"}, layer="new"))
    assert infested(reading(Path("all.gpkg#new"))) == "8"


def test_a_layer_serves_as_a_list_and_as_boundaries():
    path = write_layer("seen.gpkg", SQUARE, {"species": "snail"})
    assert infested(reading(LAKES + "E,Elm,North,0,45,-93\n", infestations=path, match_within=1)) == "E"
    (outline,) = read_outlines(path)
    assert outline.properties == {"species": "snail"}
    assert outline.polygons[0][0][:4].mean(axis=0) == pytest.approx([-93, 45], abs=1e-4)


def test_geojson_needs_no_extra_and_the_other_layers_say_how_to_add_it(monkeypatch):
    path = write_layer("lakes.gpkg")
    monkeypatch.setitem(sys.modules, "pyogrio", None)
    assert "[gis]" in refusal(reading, path)
    assert position(reading(geojson((SITE, [-93, 45])))) == [-93, 45]


def test_geojson_may_name_a_system_by_its_code_but_not_by_a_link():
    named = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::26915"}}
    assert position(reading(geojson((SITE, [X, Y]), crs=named))) == [-93, 45]
    linked = {"type": "link", "properties": {"href": "other.prj"}}
    assert "EPSG code" in refusal(reading, geojson((SITE, [X, Y]), crs=linked))


def test_a_download_that_its_server_cut_short_is_warned_of():
    assert "left features out" in warnings(reading(geojson((SITE, [-93, 45]), exceededTransferLimit=True)))


def test_a_lake_with_an_island_in_its_middle_stands_on_water():
    assert position(reading(geojson((SITE, [box(0, 40, 10, 50), box(2, 44, 6, 46)])))) == [8, 45]


def test_a_layer_that_points_to_another_file_is_not_followed():
    Path("other.csv").write_text(LAKES)
    source = "<SrcDataSource>other.csv</SrcDataSource>"
    Path("lakes.gpkg").write_text(
        f'<OGRVRTDataSource><OGRVRTLayer name="other">{source}</OGRVRTLayer></OGRVRTDataSource>'
    )
    assert 'no column "site_id"' in refusal(reading, Path("lakes.gpkg"))


@pytest.mark.parametrize("sql", ["create view more as select * from lakes", "create virtual table more using fts4(a)"])
def test_a_geopackage_that_could_run_code_is_refused(sql):
    with closing(sqlite3.connect(write_layer("lakes.gpkg"))) as database:
        database.execute(sql)
    assert '"more" is a view or a computed table' in refusal(reading, Path("lakes.gpkg"))


@pytest.mark.parametrize("part", ["lakes.shp", "lakes.shx", "lakes.dbf", "lakes.gpkg"])
def test_a_layer_that_is_cut_short_is_refused(part):
    path = write_layer(name := part if part.endswith("gpkg") else "lakes.shp", SQUARE)
    Path(part).write_bytes(Path(part).read_bytes()[: min(150, Path(part).stat().st_size - 8)])
    assert name in refusal(reading, path)


@pytest.mark.parametrize("name", ["boats.csv", "data/boats", "../licensed boats.TXT"])
def test_a_zip_gives_its_one_table(name):
    members = {name: TRIP, "README.txt": "Hello", "__MACOSX/._boats.csv": "x", "map.pdf": "x"}
    assert trips(reading(movements=zipped(members))) == {("A", "B"): 3}


def test_a_zip_of_two_tables_is_asked_about():
    Path("all.zip").write_bytes(zipped({"2018.csv": TRIP, "2019.csv": TRIP.replace("3", "4")}))
    assert "all.zip#2018.csv" in refusal(reading, movements=Path("all.zip"))
    assert trips(reading(movements=Path("all.zip#2019.csv"))) == {("A", "B"): 4}


def test_the_size_limit_is_checked_before_a_zip_is_unpacked(monkeypatch):
    packed = zipped({"boats.csv": TRIP * 100})
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 1000)
    monkeypatch.setattr("zipfile.ZipFile.open", lambda *_: pytest.fail("it was unpacked"))
    assert "1,000 bytes unpacked" in refusal(reading, movements=packed)


def test_the_limits_hold_for_layers(monkeypatch):
    monkeypatch.setattr(limits, "JSON_BYTES", 100)
    assert "100 bytes of JSON" in refusal(reading, geojson((SITE, [-93, 45])))
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 500)
    assert "500 bytes" in refusal(reading, write_layer("lakes.shp"))
