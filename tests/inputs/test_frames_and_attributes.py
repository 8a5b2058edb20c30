"""Data frames in place of files, and the further columns of the sites."""

import datetime
import io
import uuid
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import pyanalytics
from pyanalytics.options.frames import Frame
from tests.helpers import ponds
from tests.helpers.driving import refusal, trips
from tests.inputs.files import column, infested, reading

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


def saved(frame):
    frame.to_parquet("frame.parquet")
    return Path("frame.parquet")


@pytest.mark.parametrize("way", [lambda frame: frame, pa.Table.from_pandas, saved], ids=["pandas", "arrow", "parquet"])
@pytest.mark.parametrize("labels", [pd.RangeIndex(1, 3), pd.Index(["1", "2"])], ids=["range", "text"])
def test_a_matrix_keeps_the_labels_of_its_rows(labels, way):
    matrix = pd.DataFrame([[5, 0], [0, 7]], index=labels, columns=["2", "1"])
    assert trips(reading("site_id,infested\n1,1\n2,0\n", way(matrix))) == {("1", "2"): 5, ("2", "1"): 7}


def test_a_pivot_table_says_which_way_it_runs():
    pairs = pd.DataFrame({"origin": ["A", "A"], "destination": ["B", "C"], "boats": [3, 4]})
    pivot = pairs.pivot_table(["boats"], "destination", "origin", "sum", margins=True)
    for frame in (pivot, pivot.rename_axis(index=None)):
        assert trips(reading(movements=frame)) == {("A", "B"): 3, ("A", "C"): 4}


DAYS = [datetime.date(2019, 12, 31), datetime.date(2021, 1, 1)]
YEARS = {
    "a date, then a number": pd.Series([DAYS[0], 2021]),
    "a timestamp, then a number": pd.Series([pd.Timestamp(DAYS[0]), 2021.0]),
    "a number, then a date": pd.Series([2019, DAYS[1]]),
    "years": pd.Series(pd.PeriodIndex(DAYS, freq="Y")),
    "quarters": pd.Series(pd.PeriodIndex(DAYS, freq="Q")),
    "weeks": pd.Series(pd.PeriodIndex(DAYS, freq="W") + np.array([-1, 1])),
    "categories of months": pd.Series(pd.PeriodIndex(DAYS, freq="M"), dtype="category"),
    "sparse": pd.Series([2019, 2021], dtype="Sparse[int]"),
    "decimals": pd.Series([Decimal(2019), Decimal(2021)]),
    "local times": pd.Series(pd.to_datetime(["2019-12-31 23:00", "2021-01-01 00:00"]).tz_localize("US/Central")),
    "polars dates": pl.Series(DAYS),
    "polars lists": pl.Series([[2019, 2022], [2021]]),
    "polars enums": pl.Series(["2019", "2021"], dtype=pl.Enum(["2021", "2019"])),
}


@pytest.mark.parametrize("kind", YEARS)
def test_a_year_is_read_from_any_type(kind):
    library = pl if isinstance(YEARS[kind], pl.Series) else pd
    frame = library.DataFrame({"site_id": ["A", "B"], "species": "snail", "date": YEARS[kind]})
    assert infested(reading(infestations=frame, as_of=2019)) == "A"


@pytest.mark.parametrize("way", [pa.Table.from_pandas, saved, pl.from_pandas], ids=["arrow", "parquet", "polars"])
def test_periods_are_read_after_they_have_left_pandas(way):
    frame = pd.DataFrame({"site_id": ["A", "B"], "species": "snail", "date": YEARS["quarters"]})
    assert infested(reading(infestations=way(frame), as_of=2019)) == "A"


@pytest.mark.parametrize(
    "boats",
    [
        pd.Series([pd.Timedelta(seconds=3)]),
        pd.Series([pd.Interval(1, 3)]),
        pd.Series([{"boats": 3}]),
        pd.Series([3 + 1j]),
        pl.Series([datetime.timedelta(seconds=3)]),
        pl.Series([datetime.time(3)]),
        pl.Series([[3, 4]]),
        pl.Series([{"boats": 3}]),
    ],
    ids=lambda boats: str(boats.dtype),
)
def test_boats_of_a_type_that_is_no_number_are_refused(boats):
    frame = (pl if isinstance(boats, pl.Series) else pd).DataFrame(
        {"origin": ["A"], "destination": "B", "boats": boats}
    )
    assert "is not a number" in refusal(reading, movements=frame)


def test_lists_of_waters_and_uuids_are_read_as_text():
    survey = pd.DataFrame({"inspection_site": ["B", "B"], "last_site": [["A", "C"], "A"]})
    assert trips(reading(movements=survey)) == {("A", "B"): 2, ("C", "B"): 1}
    assert trips(reading(movements=saved(survey[:1]))) == {("A", "B"): 1, ("C", "B"): 1}
    key = uuid.UUID(int=7)
    assert column(reading(pd.DataFrame({"site_id": [key], "infested": [True]})), "site_id") == [str(key)]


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


def staffable(*rows, header="can_staff"):
    return reading("\n".join(["site_id,Can Staff", *rows]), can_staff=header, unknown_infestation=True)


def test_a_site_can_be_staffed_if_any_of_its_ramps_can():
    tables = staffable("A,no", "A,Yes", "B,FALSE", "B,", "C,")
    assert column(tables, "can_staff") == [True, False, None]


def test_a_column_of_sites_that_can_be_staffed_is_checked():
    assert 'line 3: Can Staff "maybe" is neither yes nor no' in refusal(staffable, "A,1", "B,maybe")
    assert 'Did you mean "Can Staff"' in refusal(staffable, "A,1", header="can stuff")
    assert "says no for every site" in refusal(staffable, "A,0", "B,no")
