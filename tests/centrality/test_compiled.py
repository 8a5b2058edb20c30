import importlib
import shutil
import subprocess
import sys

import numba
import numpy as np
import pytest

from pyanalytics.centrality.ranking import SCORERS, recalculated_rankings
from pyanalytics.numerics import compiled
from pyanalytics.optimize.infective_matrix import InfectiveMatrix
from pyanalytics.optimize.optimum_curve import optimal_curve
from tests.centrality.test_centrality import network_of, random_matrix
from tests.helpers import ponds, slow_ways
from tests.helpers.driving import contents, flags

FILES = {
    "__init__": "",
    "constants": "STEP = 1",
    "callee": "from kernels_on_trial.constants import STEP\n@compiled\ndef step(x):\n    return x + STEP",
    "caller": "from kernels_on_trial import callee\n@compiled\ndef twice(x):\n    return callee.step(callee.step(x))",
    "bystander": "",
}


@pytest.fixture
def package(tmp_path, monkeypatch):
    folder = tmp_path / "kernels_on_trial"
    folder.mkdir()
    for name, text in FILES.items():
        (folder / f"{name}.py").write_text(f"from pyanalytics.numerics.compiled import compiled\n{text}\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    return folder


def import_afresh():
    """Import the caller as a new process would."""
    for name in [name for name in sys.modules if name.startswith("kernels_on_trial")]:
        del sys.modules[name]
    compiled._fingerprint.cache_clear()
    compiled._read.cache_clear()
    return importlib.import_module("kernels_on_trial.caller").twice


def answer_and_source():
    twice = import_afresh()
    return twice(0), "cache" if twice.dispatcher.stats.cache_hits else "compiler"


def edit(file, old, new):
    file.write_text(file.read_text().replace(old, new))


def test_only_an_edit_that_the_code_depends_on_compiles_it_again(package):
    assert answer_and_source() == (2, "compiler")
    edit(package / "bystander.py", "\n\n", "\nUNUSED = 1\n")
    assert answer_and_source() == (2, "cache")
    edit(package / "callee.py", "x + STEP", "x - STEP")
    assert answer_and_source() == (-2, "compiler")
    edit(package / "constants.py", "1", "5")
    assert answer_and_source() == (-10, "compiler")
    assert len(list(package.parent.glob("cache/*/*"))) == 2


def test_another_numba_compiles_again(package, monkeypatch):
    answer_and_source()
    monkeypatch.setattr(numba, "__version__", "99.0")
    assert answer_and_source() == (2, "compiler")


@pytest.mark.parametrize(
    "damage",
    [lambda code: b"", lambda code: code[:-100], lambda code: code[:900] + bytes([code[900] ^ 1]) + code[901:]],
    ids=["empty", "cut short", "one bit"],
)
def test_a_damaged_cache_costs_one_compile(package, damage):
    answer_and_source()
    for file in package.parent.glob("cache/*/*"):
        file.write_bytes(damage(file.read_bytes()))
    assert answer_and_source() == (2, "compiler")
    assert answer_and_source() == (2, "cache")


def test_a_cache_that_becomes_unwritable_costs_a_compile(package):
    twice = import_afresh().dispatcher
    # A file in a folder's place stops even an administrator, whom permissions do not.
    shutil.rmtree(package.parent / "cache")
    (package.parent / "cache").touch()
    assert twice(0) == 2


def test_with_no_folder_to_write_in_each_run_compiles(package, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("os.makedirs", refuse)
    assert [answer_and_source(), answer_and_source()] == [(2, "compiler")] * 2


def both_ways(monkeypatch, work):
    """Return what `work` gives with the kernels interpreted, and with them compiled."""
    with monkeypatch.context() as patch:
        patch.setattr(compiled, "MACHINE_CODE", "never imported")
        patch.setattr(compiled, "MOST_INTERPRETED_SECONDS", np.inf)
        patch.setattr(compiled._Kernel, "dispatcher", property(lambda _: pytest.fail("It was compiled.")))
        interpreted = work()
    return interpreted, work()


@pytest.mark.parametrize("weights", slow_ways.WEIGHTS)
@pytest.mark.parametrize("seed", range(6))
def test_a_ranking_has_the_same_bits_interpreted_and_compiled(monkeypatch, seed, weights):
    network = network_of(random_matrix(seed, weights))

    def rank():
        ranked = recalculated_rankings(network, list(SCORERS), network.nodes, min(network.nodes, 5))
        return [array.tolist() for array in (*vars(ranked).values(), *(score(network) for score in SCORERS.values()))]

    interpreted, by_machine_code = both_ways(monkeypatch, rank)
    assert interpreted == by_machine_code


def test_the_complete_network_of_a_county_with_thirty_lakes_is_small_enough_to_interpret(monkeypatch):
    network = network_of(np.random.default_rng(0).lognormal(size=(32, 32)))
    interpreted, by_machine_code = both_ways(monkeypatch, lambda: recalculated_rankings(network, list(SCORERS), 30, 2))
    assert interpreted.scores.tolist() == by_machine_code.scores.tolist()


@pytest.mark.parametrize("seed", range(4))
def test_the_optima_are_the_same_interpreted_and_compiled(monkeypatch, seed):
    random = np.random.default_rng(seed)
    origin, destination = np.nonzero(random.random((7, 9)) < 0.6)
    matrix = InfectiveMatrix.from_trips(16, origin, destination + 7, random.lognormal(size=len(origin)))

    def solve():
        curve = optimal_curve(matrix, [2], 60)
        return list(curve.boats), list(curve.runs())

    interpreted, by_machine_code = both_ways(monkeypatch, solve)
    assert interpreted == by_machine_code


def test_a_very_small_study_never_starts_numba_and_gets_the_same_tables(pond_warehouse, tmp_path):
    settings = ponds.write(tmp_path)
    script = "import sys; from pyanalytics.cli.main import main; main(sys.argv[1:]); sys.exit('numba' in sys.modules)"
    budgets = [f"--relative-budgets={share}" for share in (0.1, 0.5, 1)]
    subprocess.run([sys.executable, "-c", script, "refresh", *flags(settings), *budgets], check=True)
    assert contents(settings["warehouse"]) == contents(pond_warehouse)
