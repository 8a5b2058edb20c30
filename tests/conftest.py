import gc
import importlib
import os
import shutil
import time
from types import SimpleNamespace

import filelock
import pytest

import pyanalytics
from pyanalytics.cli.main import main
from pyanalytics.numerics.compiled import MACHINE_CODE
from tests.helpers import ponds

# So that the tests run the compiled loops, however small their networks.
importlib.import_module(MACHINE_CODE)
# As in the command line: most objects belong to modules, which the default threshold searches again and again.
gc.set_threshold(100_000)
# These take longest. They go first, so that no test process is left to run one alone at the end.
SLOW_FILES = ("test_expected", "test_packaging", "test_safety", "test_docs", "test_cluster", "test_trying_plans")


def pytest_configure(config):
    # pytest-xdist would start with the files that have most tests.
    config.option.loadscopereorder = False


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem not in SLOW_FILES)


@pytest.fixture(autouse=True)
def _away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=os.name == "nt")
def _fine_clock(monkeypatch):
    """Let a time limit of a nanosecond run out. Before Python 3.13, Windows' monotonic clock ticks every 16 ms."""
    monkeypatch.setattr(time, "monotonic", time.perf_counter)


@pytest.fixture(scope="session")
def pond_warehouse(tmp_path_factory):
    """The seven ponds at budgets of 1, 2 and 3 stations in the East. Not to be changed."""
    settings = ponds.write(tmp_path_factory.mktemp("ponds"))
    return pyanalytics.refresh(**settings, relative_budgets=[0.1, 0.5, 1]).warehouse


@pytest.fixture
def built(pond_warehouse, tmp_path):
    """The settings of an up-to-date copy of that warehouse, for a test to change."""
    settings = ponds.write(tmp_path) | {"relative_budgets": [0.1, 0.5, 1]}
    shutil.copy(pond_warehouse, settings["warehouse"])
    return settings


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A copy of the demo, which the first test process to need it builds for all."""
    base = tmp_path_factory.getbasetemp()
    original = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "original_demo"
    with filelock.FileLock(original.with_suffix(".lock")):
        if not original.exists():
            pyanalytics.demo(original.with_suffix(".draft")).dashboard.parent.rename(original)
    folder = shutil.copytree(original, base / "demo")
    return SimpleNamespace(warehouse=folder / "warehouse.duckdb", page=folder / "dashboard.html", folder=folder)


@pytest.fixture
def cli(capsys):
    """Run a command in this process, and return its status and output."""

    def run(*arguments):
        capsys.readouterr()
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as usage:
            status = usage.code
        out, err = capsys.readouterr()
        return SimpleNamespace(status=status, out=out, err=err)

    return run
