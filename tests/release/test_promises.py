"""The two promises: programs keep working, and warehouses and studies keep opening. record.py records a release."""

import json
import lzma
import shutil
from collections import defaultdict
from pathlib import Path

import pytest

from pyanalytics import charts, dashboard, plan, query, refresh
from tests.helpers.driving import rows, value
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
MAY_DIFFER = ("warehouse_info", "input_notes", "study_notes")


def unpack(release, folder):
    shutil.copytree(release, folder, dirs_exist_ok=True)
    (folder / WAREHOUSE).write_bytes(lzma.decompress((release / f"{WAREHOUSE}.xz").read_bytes()))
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
    assert [name for name in names if not getattr(charts, name)(stored).to_dict(validate=False)] == []


def test_a_refresh_of_a_stored_study_keeps_the_analysts_objects(stored, refreshed):
    assert len(before := rows(stored, ANALYSTS_OBJECTS)) == 2
    assert rows(refreshed.warehouse, ANALYSTS_OBJECTS) == before
    assert rows(refreshed.warehouse, "from my_best order by 1") == rows(stored, "from my_best order by 1")
    assert value(refreshed.warehouse, "select format_version from warehouse_info") == 1


def test_a_refresh_of_a_stored_study_gives_the_same_public_tables(release, stored, refreshed):
    columns = defaultdict(list)
    for fact in sorted(recorded(release)):
        if fact.startswith("column ") and "(" not in (name := fact.split()[1]):
            columns[name.partition(".")[0]].append(f'"{name.partition(".")[2]}"')
    assert len(columns) > 20
    for table in columns.keys() - MAY_DIFFER:
        sql = f"select {', '.join(columns[table])} from {table} order by all"
        then = [
            tuple(pytest.approx(cell) if type(cell) is float else cell for cell in row) for row in rows(stored, sql)
        ]
        assert rows(refreshed.warehouse, sql) == then, table
