"""The command `query`, the example queries, and which warehouse the reading commands use."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.driving import ROOT, analyst

# As on Windows, where Python has no time zones of its own.
WITHOUT_TIME_ZONES = """
import sys, zoneinfo
sys.modules["pytz"] = sys.modules["tzdata"] = None
zoneinfo.reset_tzpath([])
from pyanalytics.cli.main import main
sys.exit(max(main([*sys.argv[1:], f"--format={form}", f"--output={form}"]) for form in ("table", "csv", "json")))
"""


def test_query_prints_a_table_csv_or_json(cli, pond_warehouse):
    sql = "select site_id, '=' || name as name, -size as size, cost from sites where site_id = 'A'"
    asked = ["query", sql, "--warehouse", pond_warehouse]
    assert cli(*asked).out.splitlines()[2].split() == ["A", "=Ash", "-40"]
    assert cli(*asked, "--format=csv").out == "site_id,name,size,cost\nA,'=Ash,-40.0,\n"
    assert json.loads(cli(*asked, "--format=json").out) == [{"site_id": "A", "name": "=Ash", "size": -40, "cost": None}]


def test_query_prints_every_type_with_no_time_zone_database(pond_warehouse):
    sql = "set timezone = 'UTC'; select *, [{'at': timestamptz '2024-05-01 12:00+02'}] as nested from test_all_types()"
    subprocess.run([sys.executable, "-c", WITHOUT_TIME_ZONES, "query", sql, "--warehouse", pond_warehouse], check=True)
    least, most, empty = json.loads(Path("json").read_text("utf-8"))
    assert (least["hugeint"], most["uhugeint"], most["date"]) == (-(2**127), 2**128 - 1, "5881580-07-10")
    assert {name: held for name, held in empty.items() if held is not None} == {
        "nested": [{"at": "2024-05-01 10:00:00+00"}]
    }
    assert all("2024-05-01 10:00:00+00" in Path(form).read_text("utf-8") for form in ("table", "csv"))


@pytest.mark.parametrize("sql", ["delete from sites", "from nowhere", "selec 1", ""])
def test_query_refuses_to_write_and_explains_bad_sql(cli, pond_warehouse, sql):
    result = cli("query", sql, "--warehouse", pond_warehouse)
    assert (result.status, result.err[:7]) == (2, "error: ")


@pytest.mark.parametrize("example", sorted(ROOT.glob("sql/examples/*.sql")), ids=lambda path: path.stem)
def test_each_example_has_an_answer_in_the_demo(cli, demo, example):
    assert json.loads(cli("query", example, "--warehouse", demo.warehouse, "--format=json").out)


@pytest.mark.parametrize("command", ['query from"sites"', "plan --region=East --stations=1", "dashboard --region=East"])
def test_a_reading_command_uses_the_warehouse_that_the_study_names(cli, pond_warehouse, command):
    Path("next").mkdir()
    for path, name in (("warehouse", "Stale"), ("this_year", "Current"), ("next/warehouse", "Coming")):
        analyst(shutil.copy(pond_warehouse, f"{path}.duckdb"), f"update sites set name = '{name} pond'")
    Path("study.toml").write_text('warehouse = "this_year.duckdb"')
    Path("next/study.toml").write_text("")

    def answered_from(*more):
        assert cli(*command.split(), "--output=answer", *more).status == 0
        return [name for name in ("Stale", "Current", "Coming") if f"{name} pond" in Path("answer").read_text("utf-8")]

    assert answered_from() == ["Current"]
    assert answered_from("--study=next/study.toml") == ["Coming"]
    assert answered_from("--warehouse=warehouse.duckdb") == ["Stale"]


def test_a_misspelt_warehouse_in_the_study_is_no_reason_to_read_another(cli, built):
    Path("study.toml").write_text('warehose = "this_year.duckdb"')
    result = cli("query", "from sites")
    assert (result.status, 'Did you mean "warehouse"' in result.err) == (2, True)


def test_a_plan_goes_to_a_workbook_by_its_format_or_by_its_files_name(cli, pond_warehouse, tmp_path):
    asked = ["plan", "--region=East", "--stations=1", "--warehouse", pond_warehouse]
    assert cli(*asked, "--format=xlsx").out == "Wrote plan.xlsx.\n"
    assert "1 station inspects 66.7%" in cli(*asked, "--output=East.XLSX").err
    assert [(tmp_path / name).read_bytes()[:2] for name in ("plan.xlsx", "East.XLSX")] == [b"PK", b"PK"]
    assert cli(*asked, "--output=East.xlsx", "--format=csv").status == 2
