"""Ways to drive the product and to look at what it made."""

import sys
from pathlib import Path

import duckdb
import pytest

from pyanalytics import InputError, query
from pyanalytics.study.sources import read_sources
from pyanalytics.study.study_file import load_study
from pyanalytics.warehouse.connections import reading

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"
COMMAND = [sys.executable, "-m", "pyanalytics"]
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data are not beside this checkout")


def rows(warehouse, sql, *parameters):
    return _as_tuples(query(sql, warehouse, parameters or None))


def rows_of_each(warehouse, queries):
    """Answer a dictionary of queries. Opening a warehouse takes longer than most queries, so it is opened once."""
    with reading(warehouse) as connection:
        return {name: _as_tuples(connection.sql(sql).to_arrow_table()) for name, sql in queries.items()}


def _as_tuples(table):
    return list(zip(*(column.to_pylist() for column in table.columns), strict=True))


def value(warehouse, sql, *parameters):
    ((only,),) = rows(warehouse, sql, *parameters)
    return only


def contents(warehouse, without=()):
    """Return the sorted rows of every table but the ledger, whose hashes follow the code, and the timings."""
    tables = rows(warehouse, "select table_name from duckdb_tables() where database_name = current_database()")
    names = [name for (name,) in tables if name not in ("build_ledger", "model_runs", *without)]
    return rows_of_each(warehouse, {name: f'from "{name}" order by all' for name in names})


def analyst(warehouse, sql):
    """Change a warehouse as its analyst would, in a SQL client."""
    with duckdb.connect(warehouse) as connection:
        connection.execute(sql)


def own_models(folder, **models):
    (folder / "mine").mkdir(exist_ok=True)
    for name, sql in models.items():
        (folder / "mine" / f"{name}.sql").write_text(sql)
    return folder / "mine"


def flags(settings):
    return [f"--{name.replace('_', '-')}={given}" for name, given in settings.items()]


def read(**settings):
    """Read inputs as a refresh does, and return each table's rows as dictionaries."""
    study = load_study(None, settings)
    return {name: table.to_pylist() for name, table in read_sources(study, []).items()}


def trips(tables):
    """Return the boats that `read` found for each pair, in all files together."""
    ids = [row["site_id"] for row in tables["input_ids"]]
    return {
        (ids[row["origin_number"]], ids[row["destination_number"]]): row["boats"] for row in tables["input_movements"]
    }


def notes(tables, kind):
    return [note for note in tables["input_notes"] if note["kind"] == kind]


def refusal(function, *arguments, **settings):
    with pytest.raises(InputError) as caught:
        function(*arguments, **settings)
    return str(caught.value)
