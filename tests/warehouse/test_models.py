"""The model graph, analysts' own models, audits, and rebuilding only what has changed."""

import os
import subprocess
from contextlib import suppress

import duckdb
import pytest

from pyanalytics import PyanalyticsError, refresh
from pyanalytics.study.project import load_audits, load_models
from pyanalytics.warehouse.audits import run_audits
from pyanalytics.warehouse.graph import plan_steps
from pyanalytics.warehouse.models import Model
from tests.helpers import ponds
from tests.helpers.driving import COMMAND, contents, flags, own_models, refusal, rows, value

SOURCES = {model.name for model in load_models([]) if model.kind == "source"}
DAMAGE = {
    "movements_match_the_files": "update movements set boats = boats + 1 where origin = 'B'",
    "region_edges_match_movements": "delete from region_edges where origin = 'B'",
    "infective_matrix_matches_movements": "delete from infective_matrix where destination = 'D'",
    "no_outside_node_is_ranked": "update rankings set site_id = '(outside infested)' where site_id = 'D'",
    "no_strategy_beats_a_proven_optimum": "update optima set boats_inspected = 15 where boats_inspected = 16",
    "optima_reach_the_covering_budget": "delete from optima where stations = 2",
    "solvers_agree": "update optimum_curves set boats_by_milp = boats_by_milp - 0.01",
    "stored_plans_inspect_their_optimum": "update study_plans set site_id = 'P' where site_id = 'R'",
    "estimate_keeps_the_known_traffic": "insert into estimate_sites (site_number, known_traffic) values (0, 5)",
    "risks_never_fall": "insert into site_risks values ('infested', 'B', 2020, 0.2), ('infested', 'B', 2021, 0.1)",
    "every_unlisted_site_has_a_risk": "insert into site_risks values ('infested', 'A', 2020, 0.2)",
    "region_forecasts_match_site_risks": "insert into site_risks values ('infested', 'B', 2020, 0.2)",
    "backtests_match_their_bands": "insert into backtests (species, origin_year) values ('infested', 2019)",
    "every_inspection_counts_once": "insert into input_inspections (recorded_ramp) values (0)",
    "hours_worked_match_the_shifts": "insert into season_info (hours_paid) values (8); "
    "insert into hours_worked (hours_paid) values (7)",
    "no_site_meets_more_than_its_boats": "insert into site_ramps (site_id) values ('A'); "
    "insert into hours_worked (site_id, share_met) values ('A', 0.6), ('A', 0.5)",
}


@pytest.mark.parametrize(
    ("sql", "reads"),
    [
        ("with recent as (from a) from recent join B using (id)", {"a", "b"}),
        ("with a as (from a where id > 1) from a", {"a"}),
        ("from (with b as (select 1) from b), (from b)", {"b"}),
        ("with recursive r as (from a union all from r) from r", {"a"}),
        ("pivot a on kind using sum(id)", {"a"}),
        ("select 'from b' from main.a; -- from b", {"a"}),
    ],
)
def test_dependencies_are_read_from_the_sql(sql, reads):
    models = [Model("a", "source", ""), Model("b", "source", ""), Model("m", "table", "", sql=sql)]
    assert plan_steps(models)["m"].reads == reads


@pytest.mark.parametrize(
    ("models", "words"),
    [
        ({"one": "from two", "two": "from one"}, ["cycle", "one.sql", "two.sql"]),
        ({"one": "from optimma"}, ["one.sql", '"optimma"', 'Did you mean "optima"']),
        ({"optima": "select 1"}, ["optima.sql", "is taken"]),
        ({"one": "from model_runs"}, ["one.sql", "no model can read it"]),
        ({"one": "select 1;\ndrop table sites"}, ["one.sql", "one select"]),
        ({"one": "select 1\nfrom (sites"}, ["one.sql, line 2"]),
    ],
)
def test_a_graph_that_cannot_run_is_refused_before_anything_is_built(tmp_path, models, words):
    settings = ponds.write(tmp_path)
    message = refusal(refresh, **settings, models=own_models(tmp_path, **models))
    assert [word for word in words if word not in message] == []
    assert not settings["warehouse"].exists()


def test_an_analysts_models_join_the_graph_and_a_change_rebuilds_only_what_follows_it(built, tmp_path):
    top = "-- One row per region: its best.\n-- key: region\nselect region, max(boats_inspected) as best from optima"
    folder = own_models(tmp_path, top=top + " group by all", total="select sum(best) from top", other="select 1")
    assert set(refresh(**built, models=folder).rebuilt) - SOURCES == {"top", "total", "other"}
    assert value(built["warehouse"], "from total") == 54
    comment = value(built["warehouse"], "select comment from duckdb_tables() where table_name = 'top'")
    assert comment == "One row per region: its best."

    own_models(tmp_path, top=top + " where stations = 1 group by all")
    (folder / "other.sql").unlink()
    assert set(refresh(**built, models=folder).rebuilt) - SOURCES == {"top", "total"}
    assert value(built["warehouse"], "from total") == 46
    assert "other" not in contents(built["warehouse"])


def test_with_nothing_changed_the_file_is_not_touched(built):
    before = built["warehouse"].stat()
    assert refresh(**built).rebuilt == ()
    assert (built["warehouse"].stat().st_ino, built["warehouse"].stat().st_mtime_ns) == (
        before.st_ino,
        before.st_mtime_ns,
    )


def test_a_changed_setting_rebuilds_only_what_depends_on_it(built):
    rebuilt = set(refresh(**built, failure_threshold=0.9).rebuilt) - SOURCES
    assert rebuilt == {"pooled_performance", "performance_summary", "performance_summary_by_bin"}


def test_after_many_changes_the_warehouse_is_the_same_as_one_built_afresh(built, tmp_path):
    ponds.write(tmp_path, ponds.SITES.replace("Bay,East,30,0", "Bay,East,45,1"), ponds.MOVEMENTS + "B,D,12\n")
    changed = built | {"min_sites": 4, "self_trips": False, "relative_budgets": [0.6], "max_betweenness_sites": 3}
    afresh = refresh(**changed | {"warehouse": "afresh.duckdb"}).warehouse
    assert contents(refresh(**changed).warehouse) == contents(afresh)


def test_a_table_of_ours_that_was_edited_is_built_again(built):
    with duckdb.connect(built["warehouse"]) as connection:
        connection.execute("delete from optima")
    assert "optima" in refresh(**built).rebuilt
    assert value(built["warehouse"], "select count(*) from optima") == 4


@pytest.mark.parametrize(
    ("sql", "words"),
    [("-- key: region\nselect region from sites", "each key must appear once"), ("select nope from sites", "bad.sql")],
)
def test_a_failed_refresh_leaves_the_old_warehouse_as_it_was(built, tmp_path, sql, words):
    before = built["warehouse"].read_bytes()
    with pytest.raises(PyanalyticsError, match=words):
        refresh(**built, models=own_models(tmp_path, bad=sql))
    assert built["warehouse"].read_bytes() == before
    assert list(tmp_path.glob(".*")) == []


@pytest.mark.parametrize("audit", load_audits(), ids=lambda audit: audit.name)
def test_each_audit_catches_its_fault(built, audit):
    with duckdb.connect(built["warehouse"]) as connection:
        run_audits(connection, [audit])
        connection.execute(DAMAGE[audit.name])
        with pytest.raises(PyanalyticsError, match=audit.name):
            run_audits(connection, [audit])


def test_a_failing_audit_blocks_publishing(built, monkeypatch):
    strict = Model("strict", "table", "No region may be called East.", sql="from regions where region = 'East'")
    monkeypatch.setattr("pyanalytics.study.project.load_audits", lambda: [strict])
    with pytest.raises(PyanalyticsError, match="nothing was published"):
        refresh(**built, failure_threshold=0.9)
    assert value(built["warehouse"], "select failure_threshold from settings") == 0.66


def test_every_table_view_and_column_has_a_comment(pond_warehouse):
    for catalog in ("duckdb_tables()", "duckdb_views()", "duckdb_columns()"):
        comments = rows(pond_warehouse, f"select comment, * from {catalog} where database_name = current_database()")
        assert comments
        assert [row for row in comments if not row[0]] == []


def test_a_progress_bar_shows_on_a_terminal_only(tmp_path):
    command = [*COMMAND, "refresh", *flags(ponds.write(tmp_path)), "--no-recalculated"]
    assert b"%|" not in subprocess.run(command, capture_output=True, check=True).stderr
    termios = pytest.importorskip("termios")
    screen, terminal = os.openpty()
    termios.tcsetwinsize(terminal, (24, 100))
    shown = b""
    with subprocess.Popen([*command, "--failure-threshold=0.5"], stderr=terminal), suppress(OSError):
        os.close(terminal)
        while chunk := os.read(screen, 4096):
            shown += chunk
    os.close(screen)
    assert b"%|" in shown
