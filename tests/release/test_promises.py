"""The two promises: programs keep working, and warehouses and studies keep opening. record.py records a release."""

import dataclasses
import json
import lzma
import shutil
from collections import defaultdict
from pathlib import Path

import pytest

from pyanalytics import charts, dashboard, plan, query, refresh
from tests.helpers.driving import rows, rows_of_each, value
from tests.release.interface import facts

RELEASES = sorted((Path(__file__).parent / "recorded").iterdir())
WAREHOUSE = "ponds.duckdb"
ANALYSTS_OBJECTS = """
    select name, my_twice(ramps), own, (select comment from duckdb_tables() where table_name = 'my_ramps'),
        (select count(*) from duckdb_constraints() where table_name = 'my_ramps')
    from my_view, mine.optima
    order by all
"""
# These tell of the build, or are worded for people.
MAY_DIFFER = ("warehouse_info", "model_runs", "input_notes", "study_notes", "plans.notes")
OF_A_FORECAST = ("risk_map", "predicted_against_observed")


def unpack(release, folder):
    shutil.copytree(release, folder, dirs_exist_ok=True)
    for packed in release.glob("*.xz"):
        (folder / packed.stem).write_bytes(lzma.decompress(packed.read_bytes()))
    return folder / WAREHOUSE


@pytest.fixture(scope="module", params=RELEASES, ids=lambda path: path.name)
def release(request):
    return request.param


@pytest.fixture
def stored(release, tmp_path):
    """The release's study and warehouse, in the current folder."""
    return unpack(release, tmp_path)


@pytest.fixture(scope="module")
def refreshed(release, tmp_path_factory):
    return refresh(unpack(release, tmp_path_factory.mktemp("refreshed")).with_name("study.toml"))


def recorded(release):
    return set((release / "interface.txt").read_text().splitlines())


def as_then(now, then):
    """Cut an answer down to the fields that a release had, and leave out the notes and the version that answered."""
    if isinstance(then, dict):
        return {key: as_then(now[key], held) for key, held in then.items() if key not in ("notes", "product_version")}
    if isinstance(then, list):
        return [as_then(*pair) for pair in zip(now, then, strict=True)]
    return now


def test_nothing_of_a_released_interface_is_gone(release, refreshed):
    assert sorted(recorded(release) - facts(refreshed)) == []


def test_what_a_refresh_returns_is_still_a_dataclass_with_its_released_fields(refreshed):
    fields = dataclasses.asdict(refreshed)
    assert list(fields)[:4] == ["warehouse", "rebuilt", "headline", "data_note"]
    assert fields["headline"].equals(dataclasses.replace(refreshed, rebuilt=()).headline)


def test_a_stored_warehouse_answers_queries_and_plans_as_it_did_and_is_not_changed(release, stored):
    before = stored.read_bytes()
    assert query("select count(*) as sites from sites").to_pylist() == [{"sites": 7}]
    for case in json.loads((release / "plans.json").read_text()):
        now, then = json.loads(json.dumps(plan(**case["asked"]).to_dict())), case["answer"]
        assert as_then(now, then) == as_then(then, then)
    assert stored.read_bytes() == before


def test_a_stored_warehouse_gives_a_page_and_every_chart_of_its_release(release, stored):
    assert "Cove" in dashboard().read_text("utf-8")
    assert "Cove" in dashboard(region="East", output="east.html").read_text("utf-8")
    names = [fact.rpartition(".")[2] for fact in recorded(release) if fact.startswith("name pyanalytics.charts.")]
    assert names
    for name in names:
        warehouse = stored.with_name("estimated.duckdb") if name in OF_A_FORECAST else stored
        assert getattr(charts, name)(warehouse).to_dict(validate=False), name


def test_a_refresh_of_a_stored_study_keeps_the_analysts_objects(stored, refreshed):
    assert len(before := rows(stored, ANALYSTS_OBJECTS)) == 2
    assert rows(refreshed.warehouse, ANALYSTS_OBJECTS) == before
    assert rows(refreshed.warehouse, "from my_best order by 1") == rows(stored, "from my_best order by 1")
    assert value(refreshed.warehouse, "select format_version from warehouse_info") == 1


def test_a_refresh_of_a_stored_study_gives_the_same_public_tables(release, stored, refreshed):
    columns = defaultdict(list)
    for fact in sorted(recorded(release)):
        if fact.startswith("column ") and "(" not in (name := fact.split()[1]) and name not in MAY_DIFFER:
            columns[name.partition(".")[0]].append(f'"{name.partition(".")[2]}"')
    assert len(columns) > 20
    queries = {
        name: f"select {', '.join(columns[name])} from {name} order by all" for name in columns.keys() - MAY_DIFFER
    }
    now = rows_of_each(refreshed.warehouse, queries)
    for name, table in rows_of_each(stored, queries).items():
        then = [tuple(pytest.approx(cell) if type(cell) is float else cell for cell in row) for row in table]
        assert now[name] == then, name


@pytest.mark.parametrize(
    "release", [r for r in RELEASES if (r / "estimated.toml").exists()], ids=lambda path: path.name
)
def test_a_stored_estimate_and_forecast_answer_as_they_are_and_after_a_refresh(release, tmp_path):
    warehouse = unpack(release, tmp_path).with_name("estimated.duckdb")
    optimum = "select boats_inspected from optima where region = 'East' and stations = 1"
    for is_refreshed in (False, True):
        if is_refreshed:
            refresh("estimated.toml")
        found = plan(warehouse, region="East", stations=1)
        assert found.is_estimated
        assert found.boats_inspected == pytest.approx(value(warehouse, optimum))
        roster = plan(warehouse, region="East", hours=700)
        assert roster.boats_inspected == pytest.approx(value(warehouse, "select boats_inspected from plans"))
        assert "Cove" in dashboard(warehouse).read_text("utf-8")
    assert found.share_low <= found.share_inspected <= found.share_high
