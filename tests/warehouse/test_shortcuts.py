"""The work that a refresh skips would have made no difference."""

import subprocess
import sys
from dataclasses import replace

import pytest

from pyanalytics import query, refresh
from pyanalytics.study.project import SQL, load_models
from pyanalytics.warehouse import parsing, references
from pyanalytics.warehouse.graph import plan_steps
from pyanalytics.warehouse.models import Model
from pyanalytics.warehouse.publishing import is_as_published
from tests.helpers.driving import analyst, flags, rows

READER = Model("reader", "table", "", sql="from first")


def test_the_models_of_a_feature_that_is_not_asked_for_would_give_no_rows_if_they_ran(pond_warehouse):
    empty = {name for (name,) in rows(pond_warehouse, "select model from model_runs where rows = 0")}
    steps = plan_steps(load_models([])).values()
    skipped = [s for s in steps if s.feature_sources and s.feature_sources <= empty and s.model.kind != "view"]
    assert {"gravity_fit", "forecasts", "plans"} <= {step.model.name for step in skipped}
    assert [step.model.name for step in skipped if query(step.statement, pond_warehouse).num_rows] == []


def test_a_model_belongs_to_a_feature_only_if_it_is_in_its_folder_and_follows_from_its_sources():
    models = [Model(name, "source", "", folder="extra") for name in ("one", "other")] + [
        Model("direct", "table", "", folder="extra", sql="from one"),
        Model("elsewhere", "table", "", folder="core", sql="from direct"),
        Model("indirect", "table", "", folder="extra", sql="from elsewhere"),
        Model("unrelated", "table", "", folder="extra", sql="select 1"),
    ]
    found = {name: step.feature_sources for name, step in plan_steps(models).items() if step.feature_sources}
    assert found == {"direct": {"one", "other"}, "indirect": {"one", "other"}}


def test_with_nothing_changed_a_refresh_imports_no_heavy_library(built):
    script = "import sys; from pyanalytics.cli.main import main; main(sys.argv[1:]); print(*sys.modules)"
    budgets = [f"--relative-budgets={share}" for share in built.pop("relative_budgets")]
    done = subprocess.run(
        [sys.executable, "-c", script, "refresh", *flags(built), *budgets], capture_output=True, text=True
    )
    assert "is up to date" in done.stderr + done.stdout
    assert {"duckdb", "numpy", "pyarrow", "sqlglot"} & {*done.stdout.split()} == {"duckdb"}


def test_the_headline_has_the_rows_and_types_of_its_query(built):
    assert refresh(**built).headline.equals(query(SQL / "headline.sql", built["warehouse"]))


def test_an_edit_right_after_a_refresh_is_noticed(built):
    warehouse = refresh(**built, failure_threshold=0.5).warehouse
    assert is_as_published(warehouse)
    analyst(warehouse, "update optima set boats_inspected = 0")
    assert not is_as_published(warehouse)
    assert "optima" in refresh(**built, failure_threshold=0.5).rebuilt


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(references, "CACHE", tmp_path / "cache" / "references")
    return references.CACHE


def tables_read(model):
    (parsed,) = references.with_references([model])
    return parsed.references.tables


def test_a_model_is_parsed_once_and_again_when_it_changes(cache, monkeypatch):
    parsed, parse = [], parsing.parse
    monkeypatch.setattr(parsing, "parse", lambda model: parsed.append(model.sql) or parse(model))
    assert [tables_read(m) for m in (READER, READER, replace(READER, sql="from second"))] == [
        {"first"},
        {"first"},
        {"second"},
    ]
    assert parsed == ["from first", "from second"]


@pytest.mark.parametrize("damage", [lambda stored: b"", lambda stored: stored.replace(b"first", b"worst")])
def test_a_damaged_cache_is_ignored(cache, damage):
    tables_read(READER)
    cache.write_bytes(damage(cache.read_bytes()))
    assert tables_read(READER) == {"first"}


def test_a_cache_that_cannot_be_written_stops_nothing(cache):
    cache.parent.write_text("a file, where the folder should be")
    assert tables_read(READER) == {"first"}
