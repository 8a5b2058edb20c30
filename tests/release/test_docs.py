"""The docs: their commands run, their links lead somewhere, and they name everything public."""

import re
import shlex
import shutil
import tomllib
from dataclasses import fields

import pytest

import pyanalytics
from pyanalytics import charts
from pyanalytics.planning.results import Plan, PlanSite
from pyanalytics.study.study_file import load_study
from tests.helpers import reference
from tests.helpers.driving import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def undocumented(names, *pages):
    text = " ".join(page.read_text("utf-8") for page in PAGES if page.stem in pages)
    return [name for name in names if not re.search(rf"(?<![\w-]){re.escape(name)}(?![\w-])", text)]


def examples(page):
    """List a page's Python, SQL and TOML blocks, and its pyanalytics commands, each with its language."""
    found = []
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.MULTILINE | re.DOTALL):
        if language in ("sh", "console"):
            commands = re.findall(r"^(?:\$ )?pyanalytics (.*)", block.replace("\\\n", ""), re.MULTILINE)
            found += [("sh", command) for command in commands]
        elif language in ("python", "sql", "toml"):
            found.append((language, block))
    return found


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples(page) and page != TUTORIAL], ids=lambda page: page.stem
)
def test_a_pages_examples_run_in_the_demos_folder(cli, demo, tmp_path, page):
    shutil.copytree(demo.folder, tmp_path, dirs_exist_ok=True)
    shutil.copytree(ROOT / "sql", tmp_path / "sql")
    session = {}
    for language, text in examples(page):
        if language == "python":
            exec(text, session)
        elif language == "toml":
            load_study("study.toml", tomllib.loads(text))
        else:
            result = cli("query", text) if language == "sql" else cli(*shlex.split(text, comments=True))
            assert result.status == 0, f"{text}\n{result.err}"


def test_the_tutorial_runs_on_its_three_files_and_prints_what_it_shows(cli, tmp_path):
    for file in ("sites.csv", "timesheet.csv", "inspections.csv"):
        shutil.copy(TUTORIAL.with_suffix("") / file, tmp_path)
    results = [cli(*shlex.split(command)) for _, command in examples(TUTORIAL)]
    assert [result.err for result in results if result.status or "warning:" in result.err] == []
    (console,) = re.findall(r"^```console\n\$.*?\n(.*?)^```", TUTORIAL.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    assert console in "".join(result.out for result in results), "Paste what `plan` now prints into the tutorial."
    assert (tmp_path / "dashboard.html").is_file()


def test_the_reference_is_fresh(pond_warehouse):
    assert reference.PAGE.read_text("utf-8") == reference.reference(pond_warehouse), "Run: make reference"


def test_every_command_is_a_function_and_every_flag_is_explained():
    commands = reference.commands()
    assert all(callable(getattr(pyanalytics, name)) for name in commands)
    assert [action.dest for command in commands.values() for action in command._actions if not action.help] == []


def test_every_public_name_is_documented():
    assert undocumented([*pyanalytics.__all__, *charts.__all__], "api") == []
    assert undocumented([field.name for field in (*fields(Plan), *fields(PlanSite))], "plans", "hours") == []


def test_links_between_pages_lead_somewhere():
    def exists(page, link):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        if not anchor or not target.is_file():
            return target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
        return anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]

    links = [(page, link) for page in PAGES for link in re.findall(r"\]\((?!http)([^)]+)", page.read_text("utf-8"))]
    assert links
    assert [(page.name, link) for page, link in links if not exists(page, link)] == []
