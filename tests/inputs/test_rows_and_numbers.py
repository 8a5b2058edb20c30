"""Last rows, quotes, decimal marks and the traps of workbooks."""

from pathlib import Path

import pytest

import pyanalytics
from pyanalytics.reports.blocks import as_csv
from tests.helpers import ponds
from tests.helpers.driving import notes, refusal, trips
from tests.inputs.files import column, infested, reading, warnings, workbook

PAIRS = ["origin", "destination", "boats"]
SITES = ["site_id", "region", "infested"]


@pytest.mark.parametrize(
    "listing",
    [
        "site_id,species,year\nA,snail,2011\nD,snail\n",
        "name,site_id,species,year\nAlder,A,snail,2011\nLake of the Long Woods,D,snail\n",
        "remark,site_id,species,year\n,A,snail,2011\nNote: by the dam,D,snail,\n",
    ],
)
def test_a_short_last_row_that_names_a_site_is_data(listing):
    assert infested(reading(infestations=listing + "Source: an invented list\n")) == "AD"


@pytest.mark.parametrize("last", ["Cove Lake,", "Cove Lake", "Cove: the bay,"])
def test_a_lock_list_may_end_in_a_bare_name(last):
    sites = ponds.SITES.replace("Cove", last.rstrip(","))
    Path("closed.csv").write_text(f"name,reason\nAsh,private\n{last}\nSource: the county\n")
    tables = reading(sites, plans={"one": {"region": "East", "stations": 1, "lock_out": "closed.csv"}})
    assert '"costs": {"B": 1.0, "D": 1.0}' in tables["plan_requests"][0]["question"]


def test_a_lock_list_that_ends_in_an_unknown_name_is_refused(pond_warehouse):
    Path("closed.csv").write_text("name,reason\nAsh,private\nCove Lakke,\n")
    assert "line 3" in refusal(pyanalytics.plan, pond_warehouse, region="East", stations=1, lock_out="closed.csv")


def test_a_row_of_totals_is_no_shift(pond_warehouse):
    def staffed(lines):
        Path("shifts.csv").write_text(f"shift,hours,share\n{lines}")
        answer = pyanalytics.plan(pond_warehouse, region="East", hours=1000, shifts="shifts.csv")
        return {line.shift for line in answer.roster}

    assert staffed("early,10,0.2\nlate,20,0.1\nTotal,30,0.3\n") == {"early", "late"}
    assert staffed("Total,30,0.3\n") == {"Total"}
    assert "line 3" in refusal(staffed, "early,10,0.2\nTotal,10,0.2\nlate,20,0.1\n")


def test_a_download_that_is_safe_for_spreadsheets_reads_back_as_locks():
    Path("plan.csv").write_text(as_csv(["site_id", "name"], [["-7", "=Ash"]]))
    assert "'-7" in Path("plan.csv").read_text()
    plans = {"one": {"region": "East", "stations": 1, "lock_in": "plan.csv"}}
    tables = reading("site_id,region,infested\n-7,East,1\n7,East,0\n", plans=plans)
    assert '"lock_in": ["-7"]' in tables["plan_requests"][0]["question"]


def test_a_last_row_that_may_be_a_site_is_warned_of_and_a_total_is_not():
    assert "Mud Lake" in warnings(reading(ponds.SITES + "Mud Lake,,,,\n"))
    assert "skipped as a footer" in warnings(reading(ponds.SITES + "Ponds of the two counties, 2019\n"))
    tables = reading(ponds.SITES + "Total,,,340,\n")
    assert (len(tables["input_sites"]), warnings(tables)) == (7, "")


def test_where_ids_are_names_a_bare_last_one_is_a_site_unless_it_lacks_its_status():
    sites = "site_id,infested\nAsh Lake,1\nMud Lake,\n"
    tables = reading(sites, unknown_infestation=True)
    assert (column(tables, "site_id"), "read as a site" in warnings(tables)) == (["Ash Lake", "Mud Lake"], True)
    assert "skipped as a footer" in warnings(reading(sites))


@pytest.mark.parametrize("separator", "\t|")
@pytest.mark.parametrize("first", ['"near the mill', '"Old Mill" bay', '"quoted"'])
def test_a_quote_in_a_tab_file_is_a_character(separator, first):
    listing = f'site_id,species,remark\nA,snail,{first}\nB,snail,dock\nD,snail,shells of 1"\n'
    assert infested(reading(infestations=listing.replace(",", separator))) == "ABD"


def test_a_quote_that_spans_rows_of_a_comma_file_is_warned_of_and_a_line_break_is_not():
    assert "lines 2 to 3" in warnings(reading(infestations='site_id,species,remark\nA,snail,"mill\nB,snail,1"\n'))
    assert not warnings(reading(infestations='site_id,species,remark\nA,snail,"mill\nand dock"\n'))


@pytest.mark.parametrize("separator", "\t|;")
@pytest.mark.parametrize(
    ("header", "evidence", "cost"),
    [("depth", "46,5", 12500), ("depth", "46.5", 12.5), ("visits", "1.234.567", 12500), ("lat", "45,201", 12500)],
)
def test_any_number_of_the_file_settles_the_decimal_mark(separator, header, evidence, cost):
    rows = [["site_id", "infested", header, "cost"], ["A", "1", evidence, "12.500"]]
    tables = reading("\n".join(map(separator.join, rows)))
    assert (column(tables, "cost"), warnings(tables)) == ([cost], "")


def test_a_mark_with_no_evidence_is_warned_of_and_a_point_in_an_id_is_no_evidence():
    sites = "site_id\tinfested\tcost\n1.1\t1\t12.500\n"
    assert "--decimal" in warnings(reading(sites))
    tables = reading(sites, decimal="comma")
    assert (column(tables, "cost"), warnings(tables)) == ([12500], "")


@pytest.mark.parametrize("decimal", [None, "comma"])
def test_a_typed_number_is_never_read_again_as_text(decimal):
    book = workbook([PAIRS, ["A", "B", 1.125], ["A", "C", "2,5"]])
    assert trips(reading(movements=book, decimal=decimal)) == {("A", "B"): 1.125, ("A", "C"): 2.5}


@pytest.mark.parametrize(
    "files",
    [
        {"movements": [PAIRS, ["A", "B", "=1+2"]]},
        {"movements": [[None, "A", "B"], ["A", 0, "=1+2"], ["B", 1, 0]]},
        {"sites": [SITES, ["A", '="North"', 1]]},
        {"sites": [[*SITES, "cost"], ["A", "North", 1, "=2*3"]]},
        {"infestations": [["site_id", "species", "status"], ["A", "snail", "=B1"]]},
    ],
)
def test_a_formula_with_no_saved_value_is_refused(files):
    assert "formula with no saved value" in refusal(reading, **{name: workbook(rows) for name, rows in files.items()})


def test_a_formula_in_a_name_or_a_header_is_warned_of():
    assert "formula" in warnings(reading(workbook([[*SITES, "name"], ["A", "North", 1, "=A2"]])))
    assert "formula" in warnings(reading(workbook([["site_id", '="region"', "infested"], ["A", "North", 1]])))


@pytest.mark.parametrize("error", ["#REF!", "#NAME?", "#DIV/0!", "#BEZUG!", "Err:502"])
def test_an_error_cell_is_no_region(error):
    assert error in refusal(reading, ponds.SITES.replace("West", error))


def test_a_failed_lookup_is_a_blank_with_a_warning():
    tables = reading(ponds.SITES.replace("40", "#N/A"))
    assert (column(tables, "size")[0], "#N/A" in warnings(tables)) == (None, True)


def test_a_hidden_sheet_is_passed_over_though_it_fits_better():
    tables = reading(workbook([SITES, ["A", "North", 1]], hidden=[[*SITES, "name"], ["B", "North", 1, "Birch"]]))
    assert (infested(tables), len(notes(tables, "hidden_sheet"))) == ("A", 1)


def test_merged_cells_count_for_each_row_and_a_merged_number_is_warned_of():
    rows = [[*SITES, "cost"], ["A", "North", 1, 900], ["B", None, 0, None]]
    assert column(reading(workbook(rows, ["B2:B3"])), "region") == ["North", "North"]
    assert "total" in warnings(reading(workbook(rows, ["B2:B3", "D2:D3"])))
