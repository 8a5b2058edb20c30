import importlib
import shutil
import sys

import numba
import pytest

from pyanalytics.numerics import compiled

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
    return twice(0), "cache" if twice.stats.cache_hits else "compiler"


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
    twice = import_afresh()
    # A file in a folder's place stops even an administrator, whom permissions do not.
    shutil.rmtree(package.parent / "cache")
    (package.parent / "cache").touch()
    assert twice(0) == 2


def test_with_no_folder_to_write_in_each_run_compiles(package, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError

    monkeypatch.setattr("os.makedirs", refuse)
    assert [answer_and_source(), answer_and_source()] == [(2, "compiler")] * 2
