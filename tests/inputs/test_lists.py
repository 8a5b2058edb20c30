"""What counts as infested in an agency's list."""

from pathlib import Path

import pytest

import pyanalytics
from tests.helpers import ponds
from tests.helpers.driving import notes, refusal
from tests.inputs.files import LAKES, infested, reading, warnings


def listing(*rows, **settings):
    return reading(infestations="\n".join(rows), **settings)


@pytest.mark.parametrize("header", ["occurrenceStatus", "Status", "Current status"])
@pytest.mark.parametrize("word", ["ABSENT", "failed", "Eradicated (2015)", "no", "Not detected", "0"])
def test_a_record_of_absence_does_not_infest_and_is_counted(header, word):
    tables = listing(f"site_id,species,{header}", "A,snail,established", f"B,snail,{word}", f"C,snail,{word}")
    assert (infested(tables), notes(tables, "absent")[0]["rows"], warnings(tables)) == ("A", 2, "")


@pytest.mark.parametrize("word", ["U", "None known", "failed eradication", "absent?", "#N/A", ""])
def test_an_unknown_status_infests_with_a_warning_until_it_is_named(word):
    rows = "site_id,species,status", "A,snail,absent", f"B,snail,{word}"
    tables = listing(*rows)
    assert (infested(tables), f'"{word}"' in warnings(tables)) == ("B", True)
    assert infested(listing(*rows, uninfested=word.lower())) == ""


def test_a_users_word_serves_in_the_sites_too():
    sites = LAKES.replace("North,0", "North,U")
    assert "--uninfested" in refusal(reading, sites)
    assert infested(reading(sites, uninfested="U")) == "AD"


@pytest.mark.parametrize(
    ("header", "cell"), [("individualCount", "0"), ("Confirmed", "N"), ("Remark", "eradicated in 2015")]
)
def test_a_further_column_that_denies_a_record_is_warned_of(header, cell):
    said = warnings(listing(f"site_id,species,{header}", "A,snail,1", f"B,snail,{cell}"))
    assert f'{header} "{cell}" infests site "B (Birch Lake)"' in said


@pytest.mark.parametrize("header", ["Eradicated", "negative", "is_absent", "Not detected", "AbsenceRecord"])
def test_a_yes_under_a_flag_of_absence_does_not_infest(header):
    assert infested(listing(f"site_id,species,{header}", "A,snail,N", "B,snail,Y", "C,snail,")) == "AC"


@pytest.mark.parametrize("header", ["yrs_detected", "Year first found", "DetectionYears", "date_observed"])
@pytest.mark.parametrize("word", ["none", "Never", "not detected"])
def test_a_species_that_was_found_in_no_year_does_not_infest(header, word):
    tables = listing(f"site_id,species,{header}", "A,snail,2023", f"B,snail,{word}")
    assert (infested(tables), f'{header} "{word}" does not infest site "B' in warnings(tables)) == ("A", True)


def test_a_lake_that_was_listed_but_never_confirmed_infests():
    assert infested(listing("site_id,species,Year listed,Year confirmed", "A,snail,2012,none")) == "A"


def test_a_date_of_eradication_counts_from_its_year():
    rows = "site_id,species,year,EradicationDate", "A,snail,2012,", "B,snail,2012,2018-09-01"
    before, after = listing(*rows, as_of=2017), listing(*rows)
    assert (infested(before), warnings(before)) == ("AB", "")
    assert (infested(after), '"B (Birch Lake)"' in warnings(after)) == ("A", True)


@pytest.mark.parametrize("status", ["Eradicated (2018)", "extirpated in 2018", "Delisted 9/1/2018"])
@pytest.mark.parametrize(("header", "species"), [("species,status", "snail,"), ("snail", "")])
def test_a_status_that_dates_an_eradication_counts_from_that_year(header, species, status):
    rows = (
        f"site_id,year,{header}",
        f"A,2012,{species}present",
        f"B,2012,{species}{status}",
        f"C,2018,{species}{status}",
    )
    found = [listing(*rows, infested="snail", as_of=year) for year in (2017, 2018, None)]
    assert [(infested(tables), warnings(tables)) for tables in found] == [("AB", ""), ("A", ""), ("A", "")]


def sightings(headers, good, bad):
    """Read one sighting at Alder Lake, and one at Birch Lake."""
    return listing(f"species,lat,lon,{headers}", f"snail,45.2,-93.8,{good}", f"snail,45.7,-93.6,{bad}", match_within=2)


@pytest.mark.parametrize(
    "columns",
    [
        ("coordinates_obscured", "false", "true"),
        ("geoprivacy", "open", "obscured"),
        ("informationWithheld", "", "Coordinate uncertainty increased to 27 km"),
        ("coordinateUncertaintyInMeters", "1500", "2500"),
        ("Accuracy (km)", "1.5", "3"),
        ("Accuracy,Centroid Type", "Accurate,", "Centroid,County"),
        ("Remarks", "County Center Park", "mapped to the county centroid"),
    ],
)
def test_a_vague_position_marks_no_site_and_the_warning_names_the_one_that_it_would(columns):
    tables = sightings(*columns)
    assert (infested(tables), 'does not infest site "B (Birch Lake)"' in warnings(tables)) == ("A", True)
    assert [(row["site_id"], row["nearest_site"]) for row in tables["sighting_matches"]] == [("A", "A"), (None, "B")]


def test_a_position_that_is_only_called_rough_infests_with_a_warning():
    tables = sightings("Accuracy", "Accurate", "Approximate")
    assert (infested(tables), 'infests site "B (Birch Lake)"' in warnings(tables)) == ("AB", True)


def test_a_vague_position_is_no_matter_beside_an_id_or_an_exact_record():
    rows = "site_id,species,lat,lon,geoprivacy", "A,snail,45,-93,obscured", "B,snail,,,", ",snail,45.7,-93.6,obscured"
    tables = listing(*rows, match_within=2)
    assert (infested(tables), warnings(tables)) == ("AB", "")


@pytest.mark.parametrize(("header", "there", "gone"), [("status", "present", "eradicated"), ("Eradicated", "N", "Y")])
def test_a_later_eradication_is_found_by_its_position(header, there, gone):
    rows = f"species,lat,lon,year,{header}", f"snail,45.7,-93.6,2012,{there}", f"snail,45.7,-93.6,2019,{gone}"
    assert 'site "B (Birch Lake)": a record has' in warnings(listing(*rows, match_within=2))
    assert not warnings(listing(*rows, match_within=2, as_of=2018))


def test_an_eradication_beside_a_listing_is_warned_of_unless_the_species_came_back():
    rows = "site_id,species,status,year", "A,snail,eradicated,2015"
    assert "stays infested" in warnings(listing(*rows, "A,snail,present,2011"))
    assert not warnings(listing(*rows, "A,snail,present,2018"))


@pytest.mark.parametrize(
    "cell", ['"reed, snail"', "reed; Snail", "reed/snail", "snail and reed", "Snail (Bithynia tenta)"]
)
def test_a_species_matches_by_its_whole_name_among_several(cell):
    tables = listing("site_id,species", f"A,{cell}", "B,mystery snail", infested="snail")
    assert (infested(tables), "mystery snail" in warnings(tables)) == ("A", True)


@pytest.mark.parametrize("name", ["Zebra mussel", "Dreissena polymorpha"])
def test_common_and_scientific_names_find_the_same_rows(name):
    rows = [
        "site_id,Common Name,Scientific Name",
        "A,zebra mussel,Dreissena polymorpha",
        "B,quagga mussel,Dreissena bugensis",
        'C,,"Dreissena polymorpha (Pallas, 1771)"',
        "D,zebra mussel,",
    ]
    assert infested(listing(*rows, infested=name)) == "ACD"


def test_a_list_may_have_a_column_for_each_species():
    rows = "site_id,snail,reed", "A,1,no", "B,0,X", "C,,2015", "D,yes,"
    assert [infested(listing(*rows, infested=name)) for name in ("snail", "reed")] == ["AD", "BC"]
    assert "--infested" in warnings(listing(*rows))


@pytest.mark.parametrize(
    ("header", "early", "late"),
    [
        ("YearInfested", "2019", "2020"),
        ("Year listed as infested", "2019", "2020"),
        ("eventDate", "2019-12-31", "2020-01-01T10:00"),
        ("Date found", "12/31/2019", "1/1/2020"),
        ("date", "43830", "43831"),
    ],
)
def test_years_and_dates_come_in_the_agencies_forms(header, early, late):
    tables = listing(f"WBIC,Invasive Species,{header}", f"A,snail,{early}", f"B,snail,{late}", as_of=2019)
    assert (infested(tables), warnings(tables)) == ("A", "")


@pytest.mark.parametrize(
    ("sites", "basin", "marked"),
    [
        ("dow\n18030800", "18030801", "18030800"),
        ("site_id\n18030800", "18-0308-01", "18030800"),
        ("site_id\n2294900", "2294950", ""),
        ("WBIC\n02294900", "02294950", ""),
        ("site_id,state\n18030800,MI", "18030801", ""),
        ("site_id\n18030817\n18040923", "18030800", ""),
    ],
)
def test_only_minnesotas_ids_have_basins(sites, basin, marked):
    tables = listing("site_id,species", f"{basin},snail", sites=sites)
    assert (infested(tables), bool(warnings(tables))) == (marked, not marked)


def test_ids_that_only_look_like_minnesotas_mark_their_lake_with_a_warning():
    tables = listing("site_id,species", "18030801,snail", sites="site_id\n18030800")
    assert (infested(tables), "name their column dow" in warnings(tables)) == ("18030800", True)


def test_init_lists_the_yes_no_columns_and_takes_none_for_a_species(tmp_path, caplog):
    sites = ponds.with_columns(zm="YNUNNNN").replace("infested", "Public Landing")
    study = pyanalytics.init(**ponds.write(tmp_path, sites))
    assert '"Public Landing", "zm"' in caplog.text
    assert "\ninfested" not in Path(study).read_text()
    assert "--infested" in refusal(pyanalytics.check, study)


def test_a_refresh_says_what_it_read(built):
    lines = str(pyanalytics.refresh(**built)).splitlines()
    assert "Read 7 sites in 2 regions, and 220 trips on 12 routes. infested: 3 infested sites." in lines
