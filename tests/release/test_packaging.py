"""What is shipped: the wheel and the example warehouse."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.helpers.driving import ROOT, contents, rows
from tests.helpers.example_warehouse import EXAMPLE

SCHEMA = """
    select table_name, column_name, data_type, comment from duckdb_columns() where not internal
    union all select table_name, null, null, comment from duckdb_tables()
    union all select view_name, null, sql, comment from duckdb_views() where not internal
    union all select function_name, null, null, comment from duckdb_functions() where not internal
    order by all
"""


def flat(nested):
    if isinstance(nested, dict | list | tuple):
        return [leaf for part in (nested.values() if isinstance(nested, dict) else nested) for leaf in flat(part)]
    return [nested]


def test_the_example_warehouse_is_small_and_not_stale(demo):
    assert EXAMPLE.stat().st_size < 8_000_000
    assert rows(EXAMPLE, SCHEMA) == rows(demo.warehouse, SCHEMA), "Run make example."
    stored = contents(EXAMPLE)
    for name, table in contents(demo.warehouse).items():
        assert len(stored[name]) == len(table), f"{name}: run make example."
        unequal = [pair for pair in zip(flat(stored[name]), flat(table), strict=True) if pair[0] != pair[1]]
        expected = [pytest.approx(cell, rel=1e-6, abs=1e-9) if type(cell) is float else cell for _, cell in unequal]
        assert [cell for cell, _ in unequal] == expected, f"{name}: run make example."


def test_a_wheel_holds_all_that_the_demo_needs(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    (wheel,) = tmp_path.glob("ais_inspection_warehouse-*.whl")
    zipfile.ZipFile(wheel).extractall("site")
    # The loops' machine code is valid wherever their source is the same, and takes long to make.
    for cached in ROOT.glob("pyanalytics/*/__pycache__"):
        shutil.copytree(
            cached, "site" / cached.relative_to(ROOT), ignore=shutil.ignore_patterns("*.pyc", "*.pickle", "*.tmp")
        )
    script = "import pyanalytics; from pyanalytics.study.project import SQL; print(SQL, pyanalytics.demo().dashboard)"
    environment = os.environ | {"PYTHONPATH": "site"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, text=True, capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(str(tmp_path / "site" / "pyanalytics" / "sql"))
    assert (tmp_path / "demo" / "dashboard.html").exists()
