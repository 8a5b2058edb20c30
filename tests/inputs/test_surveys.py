"""What boaters answer: several waters, remarks, and names that two waters could have."""

import csv
import io

import pytest

from tests.helpers.driving import SHARED, needs_shared, notes, read, refusal, trips
from tests.inputs.files import reading, warnings

SITES = """\
site_id,name,county,state,infested
A1,Alder Lake,North,MN,1
B2,Birch Lake,North,MN,0
C3,Cass Lake,Cass,MN,0
D4,Dogwood Lake,North,MN,1
L1,Long Lake,North,MN,0
L2,Long Lake,Cass,MN,0
M1,Mill Pond,North,MN,0
M2,Mill Pond (Upton),North,MN,0
R1,Rice Lake (Otter Pond),North,MN,0
S1,Salt and Pepper Lake,North,MN,0
S2,Pepper Lake,North,MN,0
T1,Twin/Round Lake,North,MN,0
G1,Grand Bay (Lake Superior),North,MN,0
"""
NO_STATES = SITES.replace(",state", "").replace(",MN", "")


def survey(*rows, headers=("last_site",), sites=SITES, **settings):
    """Read a survey that was taken at Birch Lake. Each row is an answer, or a tuple of cells."""
    text = io.StringIO()
    cells = [["B2", *([row] if isinstance(row, str) else row)] for row in rows]
    csv.writer(text).writerows([["inspection_site", *headers], *cells])
    return reading(sites, text.getvalue(), **settings)


def origins(tables):
    return " ".join(sorted(origin for (origin, _), boats in trips(tables).items() for _ in range(int(boats))))


@pytest.mark.parametrize(
    "separator", [";", "; ", ",", ", ", "/", " / ", "|", "\n", " & ", " and ", ", and ", "+", " - "]
)
@pytest.mark.parametrize("waters", [("Alder Lake", "Dogwood Lake"), ("ALDER", "DOGWOOD"), ("A1", "D4")])
def test_each_water_of_an_answer_gives_a_trip(separator, waters):
    tables = survey(separator.join(waters))
    assert (origins(tables), notes(tables, "several_waters")[0]["line"]) == ("A1 D4", 2)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("ALDER (YESTERDAY), DOGWOOD (2 WEEKS, 1 MONTH)", "A1 D4"),
        ("Alder Lake 2 weeks ago; Dogwood Lake, last Saturday", "A1 D4"),
        ("Alder Lake 6/12/2024 and Dogwood [twice]", "A1 D4"),
        ("Alder and Dogwood Lakes", "A1 D4"),
        ("['Alder Lake', 'Dogwood Lake']", "A1 D4"),
        ("A1 D4", "A1 D4"),
        ("1. Alder Lake 2. Dogwood Lake", "A1 D4"),
        ("Alder Lake. Dogwood Lake.", "A1 D4"),
        ("ALDER (IN JUNE) DOGWOOD (Last Visit)", "A1 D4"),
        ("Alder; alder lake; A1;", "A1"),
        ("Salt and Pepper Lake", "S1"),
        ("Salt & Pepper Lake (yesterday) and Alder", "A1 S1"),
        ("Alder/Twin/Round Lake", "A1 T1"),
        ("Mill Pond (Upton) (yesterday), Alder", "A1 M2"),
        ("Mill Pond, Upton", "M2"),
        ("Otter Pond", "R1"),
        ("Rice Lake", "R1"),
        ("Long Lake, Cass", "L2"),
        ("Long Lake in Cass County; Long Lake (North)", "L1 L2"),
        ("Alder Lake, Cass Lake", "A1 C3"),
        ("Alder; Cass", "A1 C3"),
        ("Alder Lake, Minnesota", "A1"),
        ("Alder Lake, MN, Dogwood Lake (Minn.)", "A1 D4"),
    ],
)
def test_remarks_places_and_separators_within_names_are_told_apart(answer, expected):
    tables = survey(answer)
    assert (origins(tables), tables["unmatched_answers"], notes(tables, "remark")) == (expected, [], [])


@pytest.mark.parametrize(
    ("answer", "why"),
    [
        ("Mill Pond", "several sites"),
        ("Mill Pond (yesterday)", "several sites"),
        ("Lake Superior", "no site"),
        ("Upton", "no site"),
        ("Dogwood or Cass", "no site"),
        ("Dogwood Lake, WI", "not in that place"),
        ("Dogwood Lake WI", "not in that place"),
        ("DOGWOOD (WISCONSIN)", "not in that place"),
        ("Dogwood Lake / Ontario", "not in that place"),
        ("Dogwood Lake (Polk)", "not in that place"),
        ("dogwood, polk county", "not in that place"),
        ("Dogwood Lake, Cass", "not in that place"),
        ("Elm Lake", "no site"),
        ("n/a", "no site"),
        ("12", "no site"),
    ],
)
def test_a_water_that_may_be_another_gives_no_trip_and_does_not_spoil_its_neighbour(answer, why):
    tables = survey(f"Alder Lake; {answer}")
    assert (origins(tables), [row["why_unmatched"] for row in tables["unmatched_answers"]]) == ("A1", [why])
    assert "no trip was counted" in warnings(tables)


def test_a_remark_that_could_be_a_place_is_warned_of():
    tables = survey("ALDER (POLK)")
    assert (origins(tables), '"POLK" as a remark' in warnings(tables)) == ("A1", True)


def test_an_unknown_id_among_several_is_refused_or_dropped_alone():
    assert 'last_site "99" is not in' in refusal(survey, "A1; 99")
    assert origins(survey("A1; Z9", unknown_sites="drop")) == "A1"


@pytest.mark.parametrize("header", ["Last Waterbody State", "state of last lake", "Previous province", "State"])
@pytest.mark.parametrize("sites", [SITES, NO_STATES], ids=["sites with states", "sites without"])
def test_a_namesake_in_another_state_is_not_ours(header, sites):
    rows = ("Alder", "Minnesota"), ("Cass", "mn"), ("Dogwood", "WI")
    tables = survey(*rows, headers=("last_site", header), sites=sites)
    assert (origins(tables), tables["unmatched_answers"][0]["place_given"]) == ("A1 C3", "WI")


@pytest.mark.parametrize("sites", [SITES, NO_STATES], ids=["sites with states", "sites without"])
def test_a_state_may_be_given_only_when_it_is_another(sites):
    assert origins(survey(("Alder", ""), ("Dogwood", "WI"), headers=("last_site", "last_state"), sites=sites)) == "A1"


def test_each_water_may_have_its_own_state_and_the_boaters_is_no_waters():
    assert origins(survey(("Alder; Dogwood", "WI; MN"), headers=("last_site", "last_state"))) == "D4"
    assert origins(survey(("Alder", "WI"), headers=("last_site", "Registration state"))) == "A1"


def test_a_name_that_serves_as_an_id_is_still_a_name():
    sites = "site_id,state,infested\nB2,MN,0\nAlder,MN,1\nMill Pond,MN,0\nMill Pond (Upton),MN,0\n"
    tables = survey(("Alder", "WI"), ("Mill Pond", "MN"), headers=("last_site", "last_state"), sites=sites)
    assert (origins(tables), "as a name it could be any of" in warnings(tables)) == ("Mill Pond", True)


def test_an_inspection_that_gives_an_id_keeps_it_whatever_its_county():
    sites = "site_id,county,infested\nAlder,North,1\nBirch,South,0\n"
    rows = "inspection_site,inspection_county,last_site\nBirch,North,Alder\n"
    assert trips(reading(sites, rows)) == {("Alder", "Birch"): 1}


@pytest.mark.parametrize("header", ["year", "survey no", "survID", "Record #", "Boat length (ft)", "ZIP code"])
def test_numbers_that_describe_a_row_do_not_count_its_boats(header):
    tables = survey(("A1", 17), headers=("last_site", header))
    assert (origins(tables), notes(tables, "rows_counted")) == ("A1", [])


def test_numbers_that_may_count_boats_are_asked_about():
    assert "--count-rows" in refusal(survey, ("A1", 17), headers=("last_site", "No. of boats"))
    assert '"Q7" counts boats' in warnings(survey(("A1", 17), headers=("last_site", "Q7")))


@needs_shared
def test_the_real_surveys_are_read_whole():
    folder = SHARED / "data" / "temiscouata"
    columns = {"sites": {"site_id": "waterbody"}, "movements": {"next_site": "destinations"}}
    files = {"sites": folder / "positions.csv", "movements": folder / "destinations.csv"}
    assert sum(trips(read(**files, columns=columns, unknown_infestation=True)).values()) == 258
    folder = SHARED / "data" / "benzie"
    tables = read(sites=folder / "waters.csv", movements=folder / "answers.csv", infested="great_lake")
    assert sum(trips(tables).values()) == 247
