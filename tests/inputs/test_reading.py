"""Sites and lists of movements in the forms that people have them, and the faults that must be refused."""

import gzip
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest

from tests.helpers import ponds
from tests.helpers.driving import flags, notes, read, refusal, trips

HEADER = "origin,destination,boats\n"
FORMS = {
    "tabs": lambda text: text.replace(",", "\t"),
    "semicolons": lambda text: text.replace(",", ";"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-le"),
    "windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old mac line ends": lambda text: text.replace("\n", "\r"),
    "titles": lambda text: "Boat survey, 2019\n\nDraft\n" + text,
    "blank rows": lambda text: text.replace("\n", "\n\n", 3) + ",,\n",
    "footer": lambda text: text + "\nSource: county records, 2019\n",
    "padded cells": lambda text: text.replace(",", " , "),
    "separator at the end": lambda text: text.replace("\n", ",\n"),
    "headers in capitals": lambda text: text.split("\n")[0].upper().replace("_", " ") + text[text.index("\n") :],
    "row numbers from R": lambda text: "".join(f'"{n or ""}",{line}\n' for n, line in enumerate(text.splitlines())),
    "row numbers with no header": lambda text: "".join(
        f"{n},{line}\n" if n else f"{line}\n" for n, line in enumerate(text.splitlines())
    ),
}


@pytest.fixture
def reading(tmp_path):
    return lambda sites=ponds.SITES, movements=ponds.MOVEMENTS, **more: read(
        **ponds.write(tmp_path, sites, movements) | more
    )


def data(tables):
    return tables["input_sites"], tables["input_infestations"], trips(tables)


def sites_with_ids(*ids):
    return "site_id,region,infested\n" + "".join(f"{site_id},East,0\n" for site_id in ids)


@pytest.mark.parametrize("form", FORMS)
def test_an_ordinary_file_reads_as_a_clean_one(reading, form):
    assert data(reading(FORMS[form](ponds.SITES), FORMS[form](ponds.MOVEMENTS))) == data(reading())


def test_a_clean_file_needs_no_note(reading):
    assert reading()["input_notes"] == []


def test_windows_text_is_read_with_a_note_and_another_code_page_is_asked_about(reading):
    sites = ponds.SITES.replace("Ash", "Hélène")
    tables = reading(sites.encode("cp1252"))
    assert (tables["input_sites"][0]["name"], notes(tables, "encoding")[0]["line"]) == ("Hélène", 2)
    assert "--encoding" in refusal(reading, sites.encode("mac_roman"))
    assert reading(sites.encode("mac_roman"), encoding="mac_roman")["input_sites"][0]["name"] == "Hélène"


@pytest.mark.parametrize("name", ["Ладога".encode("cp1251"), b"\xe9 and " + "é".encode()], ids=["cp1251", "mixed"])
def test_text_that_cannot_be_western_windows_text_is_asked_about(reading, name):
    assert "line 2: byte" in refusal(reading, ponds.SITES.encode().replace(b"Ash", name))


@pytest.mark.parametrize("text", ['{}\nA,East,0,46.5,"12,000"', "{}\nA;East;0;46,5;12.000"])
def test_the_decimals_of_one_column_settle_the_thousands_of_another(reading, text):
    header = (";" if ";" in text else ",").join(["site_id", "region", "infested", "size", "cost"])
    tables = reading(text.format(header), HEADER + "A,A,1")
    assert tables["input_sites"][0]["cost"] == 12000
    assert "was read as 12000" in notes(tables, "number_format")[-1]["message"]


def test_line_numbers_count_line_breaks_in_cells(reading):
    sites = ponds.SITES.replace("Ash", '"Ash,\n""north"" end"')
    assert reading(sites)["input_sites"][0]["name"] == 'Ash,\n"north" end'
    assert 'line 4: size "big"' in refusal(reading, sites.replace("30", "big"))


@pytest.mark.parametrize(("yes", "no"), [("TRUE", "FALSE"), ("Yes", "no"), ("Y", "N"), ("1.0", "0.0")])
def test_yes_and_no_have_several_spellings(reading, yes, no):
    assert data(reading(ponds.SITES.replace(",1\n", f",{yes}\n").replace(",0\n", f",{no}\n"))) == data(reading())


@pytest.mark.parametrize(
    ("separator", "cells", "decimal", "expected"),
    [
        (",", ['"1,200"', "12.5"], None, [1200, 12.5]),
        (";", ["1.200", "12,5"], None, [1200, 12.5]),
        (";", ["1 200,5", "3"], None, [1200.5, 3]),
        (",", ["1.200", "1e3"], None, [1.2, 1000]),
        (";", ["1,200", "3"], "comma", [1.2, 3]),
        (";", ["1,200", "3"], "point", [1200, 3]),
    ],
)
def test_a_column_decides_its_decimal_mark(reading, separator, cells, decimal, expected):
    lines = [HEADER.strip().split(","), ["A", "B", cells[0]], ["A", "C", cells[1]]]
    movements = "\n".join(map(separator.join, lines))
    assert list(trips(reading(movements=movements, decimal=decimal)).values()) == expected


@pytest.mark.parametrize(
    ("movements", "words"),
    [
        (HEADER + "A,B,1\nA,C,-4\n", 'movements.csv, line 3: boats "-4" is negative'),
        (HEADER + "A,B,many\n", 'line 2: boats "many" is not a number'),
        (HEADER + "A,B,nan\n", 'line 2: boats "nan" is not a number'),
        (HEADER + "A,B,1e999\n", "is above"),
        (HEADER + "A,B,1\nA,C,\n", 'line 3: boats "" is not a number'),
        (HEADER + "A,B,1\nA,C,1,200\nA,D,2\n", "line 3"),
        (HEADER + "A,B,1\nA,C\n", "line 3"),
        (HEADER + 'A,B,1\n"A,C,2\nA,D,3\n', "line 3: a quote"),
        (HEADER + "A,B,1\nA,Z,2\nB,Z,3\n", 'line 3: destination "Z" is not in'),
        ("origin;destination;boats\nA;B;1,200\n", "could be 1200 or 1.2. Pass --decimal"),
        ("origin;destination;boats\nA;B;1,5\nA;C;2.5\n", "another decimal mark"),
        ("origin,whither,boats\nA,B,1\n", 'no column "destination"'),
        ("origin,destination,boats,boats\nA,B,1,2\n", "two columns"),
        ("", "empty"),
        (b"\x00\x01\x02" * 9, "movements.csv"),
        (gzip.compress(ponds.MOVEMENTS.encode(), mtime=0)[:-12], "cut short"),
    ],
)
def test_bad_movements_are_refused_with_the_file_line_and_value(reading, movements, words):
    assert words in refusal(reading, movements=movements)


@pytest.mark.parametrize(
    ("sites", "words"),
    [
        (ponds.SITES + "A,Ash,West,40,1\n", 'line 9: site "A" has region "West", but "East" on line 2'),
        (ponds.SITES.replace("40,1", "40,suspected"), 'line 2: infested "suspected" is neither yes nor no'),
        (ponds.SITES.replace("40,1", "40,"), 'line 2: infested "" is neither'),
        (ponds.SITES + ",Nameless,East,1,0\n", "line 9"),
        (ponds.SITES + "(outside infested),x,East,1,0\n", "is reserved"),
        (ponds.SITES.replace("infested", "infected"), 'Did you mean "infected"'),
        (ponds.with_columns(latitude=[95] * 7, longitude=[0] * 7), 'latitude "95" is above 90'),
    ],
)
def test_bad_sites_are_refused_with_the_file_line_and_value(reading, sites, words):
    assert words in refusal(reading, sites)


def test_identical_site_rows_are_merged_with_a_note(reading):
    tables = reading(ponds.SITES + "A,Ash,East,40,1\n")
    assert (data(tables), notes(tables, "repeated_site")[0]["line"]) == (data(reading()), 9)


def test_unknown_sites_can_be_dropped_and_their_boats_are_counted(reading):
    tables = reading(movements=ponds.MOVEMENTS + "Y,Z,5\nA,Z,2\n", unknown_sites="drop")
    assert (data(tables), sum(note["boats"] for note in notes(tables, "unknown_site"))) == (data(reading()), 7)


def test_ids_that_look_like_numbers_stay_text(reading):
    tables = reading(sites_with_ids("0E0", "0E8", "007", "7"), HEADER + "0E0,0E8,1\n007,7,2\n")
    assert trips(tables) == {("0E0", "0E8"): 1, ("007", "7"): 2}


@pytest.mark.parametrize(
    ("site", "typed"),
    [
        ("007", "7"),
        ("12", "12.0"),
        ("Ab 1", "aB1"),
        ("18030800", "18-0308"),
        ("18-0308-00", "18030800"),
        ("01000100", "1-0001"),
    ],
)
def test_another_spelling_of_an_id_is_matched_and_counted(reading, site, typed):
    tables = reading(sites_with_ids(site, "X"), HEADER + f"{typed},X,1\n{typed},X,2\n")
    assert (trips(tables), notes(tables, "other_spelling")[0]["rows"]) == ({(site, "X"): 3}, 2)


def test_a_spelling_that_fits_two_sites_is_refused_even_when_unknown_sites_are_dropped(reading):
    message = refusal(reading, sites_with_ids("007", "07"), HEADER + "7,07,1\n", unknown_sites="drop")
    assert 'could be any of "007", "07"' in message


def test_regions_merge_by_case_and_spaces_and_near_twins_and_blanks_are_warned_of(reading):
    regions = ["Otter Tail", " otter tail ", "OTTER TAIL", "Ottertail", ""]
    sites = "site_id,region,infested\n" + "".join(f"{number},{name},0\n" for number, name in enumerate(regions))
    tables = reading(sites, HEADER)
    assert [site["region"] for site in tables["input_sites"]] == [*["Otter Tail"] * 3, "Ottertail", None]
    assert [note["kind"] for note in tables["input_notes"] if note["level"] == "warning"] == [
        "similar_regions",
        "no_region",
    ]


def test_a_fraction_and_a_leading_zero_after_30000_rows_are_read_right(reading):
    tables = reading(sites_with_ids("1", "2", "02"), HEADER + "1,2,1\n" * 30_000 + "1,02,0.4\n")
    assert trips(tables) == {("1", "2"): 30_000, ("1", "02"): 0.4}


def test_other_headers_are_mapped_and_sql_in_them_stays_text(reading):
    header = "n'); drop table sites; --"
    tables = reading(movements=ponds.MOVEMENTS.replace("boats", header), columns={"movements": {"boats": header}})
    assert data(tables) == data(reading())


def test_parquet_numbers_match_text_ids(reading):
    table = pa.table({"origin": [18030800.0], "destination": [1000100], "boats": pa.array([2.5], pa.float32())})
    pyarrow.parquet.write_table(table, "boats.parquet")
    Path("lakes.csv").write_text(sites_with_ids("18030800", "01000100"))
    assert trips(read(sites="lakes.csv", movements="boats.parquet")) == {("18030800", "01000100"): 2.5}


def test_a_workbook_gives_the_sheet_that_fits_or_the_one_that_is_named(reading):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    for title, text in (("Lakes", ponds.SITES), ("2018", HEADER + "A,B,1"), ("2019", ponds.MOVEMENTS)):
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save("book.xlsx")
    assert data(read(sites="book.xlsx", movements="book.xlsx#2019")) == data(reading())
    assert 'could be "2018", "2019"' in refusal(read, sites="book.xlsx", movements="book.xlsx")
    assert 'no sheet "2020"' in refusal(read, sites="book.xlsx", movements="book.xlsx#2020")


def test_a_projection_gives_latitudes(reading):
    # Zone 15's central meridian is 93 degrees west, at an easting of 500,000.
    sites = ponds.with_columns(x=[500_000] * 7, y=[4_982_950] * 7)
    site = reading(sites, crs="EPSG:26915")["input_sites"][0]
    assert (site["latitude"], site["longitude"]) == pytest.approx((45, -93), abs=1e-4)
    assert "not a known coordinate system" in refusal(reading, sites, crs="UTM-ish")


def test_check_reports_the_problems_of_all_files_at_once_and_builds_nothing(cli, tmp_path):
    sites = ponds.SITES.replace("40,1", "40,maybe").replace("30", "big")
    result = cli("check", *flags(ponds.write(tmp_path, sites, HEADER + "A,B,-1\nA,Z,1\n")), "--movements=gone.csv")
    assert result.status == 2
    assert [word for word in ('"maybe"', '"big"', '"-1"', '"Z"', "gone.csv") if word not in result.err] == []
    assert sorted(path.name for path in tmp_path.iterdir()) == ["movements.csv", "sites.csv"]
