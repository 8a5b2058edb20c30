"""The functions' keywords are typed, and each is a setting that is defined once."""

import inspect
import os
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import pyanalytics
from pyanalytics import charts
from pyanalytics.planning.request import Request
from pyanalytics.study.settings import Study
from tests.helpers.driving import ROOT, refusal

FUNCTIONS = [
    function
    for module in (pyanalytics, charts)
    for name in module.__all__
    if inspect.isfunction(function := getattr(module, name))
]
PROGRAM = """\
import pyanalytics
pyanalytics.refresh(sites="a.csv", movements=["b.csv"], min_sites=3, recalculated=False)
pyanalytics.refresh(min_site=3)
pyanalytics.check(min_sites="3")
pyanalytics.init(site="a.csv")
pyanalytics.plan(region="cass", stations=5).sites[0].name
pyanalytics.plan(region="cass", station=5)
"""


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.__name__)
def test_every_keyword_is_spelt_out(function):
    kinds = [parameter.kind for parameter in inspect.signature(function).parameters.values()]
    assert inspect.Parameter.VAR_KEYWORD not in kinds


@pytest.mark.parametrize(("name", "cls"), [("init", Study), ("check", Study), ("refresh", Study), ("plan", Request)])
def test_each_setting_is_a_keyword_with_no_default_of_its_own(name, cls):
    parameters = inspect.signature(getattr(pyanalytics, name)).parameters
    settings = {field.name for field in fields(cls)} - {"folder"}
    assert {setting: parameters[setting].default for setting in settings} == dict.fromkeys(settings)
    assert parameters.keys() - settings <= {"study", "warehouse", "encoding", "decimal"}


def test_a_wrong_keyword_fails_a_type_check():
    Path("program.py").write_text(PROGRAM)
    # Reading the libraries' types too would take a minute, and no keyword has one of theirs.
    mypy = ["mypy", "--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent", "program.py"]
    checked = subprocess.run(
        [sys.executable, "-m", *mypy], capture_output=True, text=True, env=os.environ | {"MYPYPATH": str(ROOT)}
    )
    errors = [line.split(":")[:2] for line in checked.stdout.splitlines() if ": error:" in line]
    assert errors == [["program.py", line] for line in "3457"], checked.stdout


def test_a_wrong_keyword_is_an_input_error_and_a_negated_one_works_as_its_flag(built):
    assert 'Did you mean "min_sites"' in refusal(pyanalytics.refresh, **built, min_site=3)
    assert pyanalytics.refresh(**built, no_recalculated=False, no_self_trips=False).rebuilt == ()


def test_a_refresh_shows_as_tables_in_a_notebook_and_text_stays_text(built):
    shown = pyanalytics.refresh(**built, data_note="<b>Ponds</b>")._repr_html_()
    assert ("&lt;b&gt;Ponds" in shown, "<b>Ponds" in shown, "<td" in shown or "<p" in shown) == (True, False, True)
