"""Data frames in place of files, and the further columns of the sites."""

import io

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pyanalytics
from pyanalytics.options.frames import Frame
from tests.helpers import ponds
from tests.helpers.driving import refusal, trips
from tests.inputs.files import column, reading

KINDS = {
    "pandas": lambda text: pd.read_csv(io.StringIO(text)),
    "pandas with an index": lambda text: pd.read_csv(io.StringIO(text), index_col=0),
    "polars": lambda text: pl.read_csv(io.StringIO(text)),
    "arrow": lambda text: pl.read_csv(io.StringIO(text)).to_arrow(),
}
FILES = {
    "sites": ponds.SITES,
    "movements": ponds.MOVEMENTS,
    "infestations": "site_id,species,status\nA,snail,present\nB,snail,absent\n",
    "costs": "site_id,cost\nA,1.5\n",
}


@pytest.mark.parametrize("kind", KINDS)
def test_frames_give_the_tables_that_their_files_give(kind):
    from_files, from_frames = reading(**FILES), reading(**{name: KINDS[kind](text) for name, text in FILES.items()})
    for name in ("input_sites", "input_infestations", "input_movements", "input_attributes"):
        assert from_frames[name] == from_files[name]


@pytest.mark.parametrize("kind", KINDS)
def test_a_frame_passes_the_same_checks(kind):
    message = refusal(reading, movements=KINDS[kind]("origin,destination,boats\nA,B,1\nA,Z,-4\n"))
    assert 'movements (a data frame), row 2: boats "-4" is negative' in message
    assert 'destination "Z" is not in' in message


def test_a_frames_numbers_are_never_read_again_as_text():
    frame = pd.DataFrame({"origin": ["A", "A"], "destination": ["B", "C"], "boats": [1.125, "2,5"]})
    assert trips(reading(movements=frame)) == {("A", "B"): 1.125, ("A", "C"): 2.5}
    assert trips(reading(movements=frame[:1].astype({"boats": float}), decimal="comma")) == {("A", "B"): 1.125}


def test_a_frame_may_be_a_matrix():
    matrix = pd.DataFrame([[0, 5], [2, 0]], index=["B", "A"], columns=["B", "A"])
    assert trips(reading(movements=matrix)) == {("B", "A"): 5, ("A", "B"): 2}


def test_a_frames_contents_decide_its_checksum_however_it_is_cut():
    def checksum(*chunks):
        return Frame(pa.table({"boats": pa.chunked_array(chunks)}), "").sha256()

    assert checksum([1, 2, 3]) == checksum([1], [2, 3]) != checksum([1, 2, 4])


def test_a_plan_takes_frames_for_its_locks_and_costs(pond_warehouse):
    costs = pl.DataFrame({"site_id": list("ABCD"), "cost": [1, 1, 9, 1]})
    plan = pyanalytics.plan(
        pond_warehouse, region="East", money=1, costs=costs, lock_out=pd.DataFrame({"name": ["Ash"]})
    )
    assert [site.site_id for site in plan.sites] == ["B"]


def attributes(sites):
    return [tuple(row.values()) for row in reading(sites, unknown_infestation=True)["input_attributes"]]


def test_further_columns_are_kept_as_text_and_as_numbers():
    assert attributes("site_id,name,ramps,open\nA,Ash,02,yes\nB,Bay,many,\n") == [
        ("A", "ramps", "02", 2),
        ("B", "ramps", "many", None),
        ("A", "open", "yes", 1),
        ("B", "open", None, None),
    ]


def test_a_guess_or_a_disagreement_between_rows_is_no_number():
    assert attributes("site_id;visits\nA;1.200\n") == [("A", "visits", "1.200", None)]
    assert attributes("site_id,ramps\nA,1\nA,2\nB,3\nB,3\n") == [("A", "ramps", "1; 2", None), ("B", "ramps", "3", 3)]


@pytest.mark.parametrize("header", ["ramp", "long", "site_name", "lake_id", "state", "status", "'); drop table x; --"])
def test_no_further_column_makes_a_file_fail(header):
    cells = ["#REF!", "1e999", "-5", "nan", '"1,200"', "2.5", ""]
    sites = ponds.with_columns(lat=[45] * 7, one=cells, other=cells[::-1]).replace("one,other", f"{header},{header}")
    assert column(reading(sites), "site_id") == list("ABCDPQR")


def test_further_columns_of_a_list_of_pairs_may_repeat():
    assert trips(reading(movements="origin,lake,destination,lake,boats\nA,Alder,B,Birch,3\n")) == {("A", "B"): 3}
