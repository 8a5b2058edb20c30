"""Movements as matrices, surveys and bare lists, and infestations as an agency's list."""

from pathlib import Path

import pytest

from tests.helpers import ponds
from tests.helpers.driving import notes, read, refusal, trips

SITES = "site_id,region,infested\n1,East,1\n2,East,0\n3,East,0\n"
SURVEY = """\
Inspection lake,Last lake,Next lake
B,A,C
B,A,
C,unknown,A
C,,
"""
LAKES = "site_id,region\n18030800,East\n01000101,East\n01000102,East\n27013300,East\n27001900,East\n"
AGENCY_LIST = """\
Infested waters
DOW number,Species,Year listed
18-0308-01,Zebra mussel,2012
1-0001,zebra mussel,2016
27-0133,zebra mussel,2021
none,zebra mussel,2014
27-0019,Eurasian watermilfoil,1999
"""


@pytest.mark.parametrize(
    "matrix",
    [
        "1,2,3\n0,5,0\n0,0,0\n7,0,2\n",
        ",1,2,3\n1,0,5,0\n2,0,0,0\n3,7,0,2\n",
        "from,1,2,3\n3,7,,2\n1,,5,\n2,,,\n",
        '"","X1","X2","X3"\n"1",0,5,0\n"2",0,0,0\n"3",7,0,2\n',
    ],
    ids=["no row labels", "row labels", "rows in another order", "from R"],
)
def test_a_matrix_has_origins_as_rows(tmp_path, matrix):
    assert trips(read(**ponds.write(tmp_path, SITES, matrix))) == {("1", "2"): 5, ("3", "1"): 7, ("3", "3"): 2}


@pytest.mark.parametrize(
    ("matrix", "words"), [("1,2,3\n0,5,0\n7,0,2\n", "2 rows for 3 sites"), ("1,2,3\n0,5,0\n0,x,0\n7,0,2\n", "line 3")]
)
def test_a_matrix_that_is_not_square_or_not_numbers_is_refused(tmp_path, matrix, words):
    assert words in refusal(read, **ponds.write(tmp_path, SITES, matrix))


def test_a_survey_counts_a_trip_for_each_answer_and_reports_the_rest(tmp_path):
    tables = read(**ponds.write(tmp_path, movements=SURVEY))
    assert trips(tables) == {("A", "B"): 2, ("B", "C"): 1, ("C", "A"): 1}
    assert [sum(note["rows"] for note in notes(tables, kind)) for kind in ("blank_answer", "unknown_answer")] == [3, 1]


def test_a_survey_may_have_an_expansion_weight(tmp_path):
    survey = "inspection_site,last_site,expansion_weight\nB,A,2.5\nB,A,4\n"
    assert trips(read(**ponds.write(tmp_path, movements=survey))) == {("A", "B"): 6.5}


def test_a_bare_list_counts_one_a_row_but_an_unknown_number_is_asked_about(tmp_path):
    assert trips(read(**ponds.write(tmp_path, movements="origin,destination\nA,B\nA,B\n"))) == {("A", "B"): 2}
    settings = ponds.write(tmp_path, movements="origin,destination,flow\nA,B,40\n")
    assert 'numbers in "flow"' in refusal(read, **settings)
    assert trips(read(**settings, count_rows=True)) == {("A", "B"): 1}


@pytest.fixture
def listed(tmp_path):
    Path("list.csv").write_text(AGENCY_LIST)
    return ponds.write(tmp_path, LAKES, "origin,destination,boats\n") | {"infestations": "list.csv"}


def infested(tables):
    return {row["site_id"] for row in tables["input_infestations"]}


def test_a_listed_basin_marks_its_lake_and_a_listed_lake_its_basins(listed):
    tables = read(**listed, infested="zebra mussel")
    assert infested(tables) == {"18030800", "01000101", "01000102", "27013300"}
    assert notes(tables, "no_usable_id")[0]["line"] == 6


def test_a_basin_does_not_mark_its_neighbour(listed):
    Path("list.csv").write_text("dow,species\n01-0001-01,weed\n01-0001-03,weed\n")
    assert infested(read(**listed)) == {"01000101"}


def test_the_list_can_be_read_as_of_a_year(listed):
    assert infested(read(**listed, infested="zebra mussel", as_of=2012)) == {"18030800"}


def test_a_species_must_be_chosen_and_must_be_on_the_list(listed):
    assert "Choose with --infested" in refusal(read, **listed)
    assert 'Did you mean "zebra mussel"' in refusal(read, **listed, infested="zebra mussels")
