"""The command line, study.toml, `init` and the demo."""

import subprocess
import sys
from pathlib import Path

import pytest

import pyanalytics
from tests.helpers import ponds
from tests.helpers.driving import COMMAND, flags, refusal, rows, value

STUDY = 'sites = "sites.csv"\nmovements = "movements.csv"\nmin_sites = 1\n'


def test_a_verbose_refresh_sums_up_each_level_of_knowledge_on_stdout_with_the_rest_on_stderr(tmp_path):
    settings = ponds.write(tmp_path, ponds.SITES + "A,Ash,East,40,1\n")
    result = subprocess.run(
        [*COMMAND, "refresh", "--verbose", *flags(settings)], capture_output=True, text=True, check=True
    )
    summary = result.stdout.splitlines()
    assert "in the median of 2 regions with 10% of the stations" in summary[0]
    assert [line.partition(":")[0].strip() for line in summary[1:7]] == [
        label for (label,) in rows(settings["warehouse"], "select label from information_levels order by position")
    ]
    assert summary[1].endswith("does best, with 100%.")
    assert "rows were merged" in result.stderr
    assert value(settings["warehouse"], "select kind from input_notes") == "repeated_site"


def test_paths_start_from_the_study_file_and_a_flag_overrides_it(cli, tmp_path):
    ponds.write(tmp_path / "study")
    Path("study/study.toml").write_text(STUDY)
    assert cli("refresh", "study/study.toml", "--min-sites", 4, "--no-recalculated").status == 0
    assert rows("study/warehouse.duckdb", "select distinct region, method from rankings") == [("East", "initial")]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("min_site = 3", 'study.toml, line 4: min_site: there is no such setting. Did you mean "min_sites"'),
        ("relative_budgets = [0.1, 2]", 'line 4: relative_budgets: "[0.1, 2]" is not a share'),
        ('recalculated = "no"', "is not true or false"),
        ("time_limit = ", "line 4"),
        ('[columns.sites]\ncolour = "x"', "site_id"),
        ('[plans.mine]\nregion = "East"\nstation = 3', 'Plan "mine": study.toml, line 6'),
    ],
)
def test_a_bad_setting_exits_2_with_its_line_and_value(cli, tmp_path, line, words):
    ponds.write(tmp_path)
    Path("study.toml").write_text(STUDY + line + "\n")
    result = cli("refresh")
    assert (result.status, words in result.err) == (2, True), result.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("refresh", "--sites"),
        ("refresh --sites a.csv --movements b.csv", "a.csv: there is no such file"),
        ("refresh --sites a.csv --movements b.csv --workers 0", '--workers: "0"'),
        ("refresh gone.toml", "gone.toml"),
        ("query gone.sql", "gone.sql"),
        ("plan --region x --stations 1", "There is no warehouse"),
    ],
)
def test_a_mistake_in_usage_exits_2_and_leaves_nothing_behind(cli, tmp_path, arguments, words):
    result = cli(*arguments.split())
    assert (result.status, words in result.err) == (2, True), result.err
    assert list(tmp_path.iterdir()) == []


def test_init_writes_a_study_that_works_and_never_overwrites_one(cli, tmp_path):
    ponds.write(tmp_path / "data", ponds.SITES.replace("infested", "Zebra mussel"))
    files = ["--sites=data/sites.csv", "--movements=data/movements.csv"]
    assert cli("init", *files).status == 0
    assert 'infested = ["Zebra mussel"]' in Path("study.toml").read_text()
    assert cli("check").status == 0
    assert cli("init", *files).status == 2


def test_init_offers_guesses_for_other_headers_as_comments(tmp_path):
    settings = ponds.write(tmp_path, movements=ponds.MOVEMENTS.replace("origin,destination,boats", "Start,End,Trips"))
    study = pyanalytics.init(**settings)
    assert 'no column "origin"' in refusal(pyanalytics.check, study)
    text = study.read_text()
    for guess in ('origin = "Start"', 'destination = "End"', 'boats = "Trips"'):
        text = text.replace(f"# {guess}", guess)
    study.write_text(text)
    assert pyanalytics.check(study).num_rows == 0


def test_the_demo_says_that_it_is_synthetic_and_where_its_page_is(cli, demo):
    result = cli("demo", demo.folder)
    assert "Synthetic" in result.out
    assert result.out.endswith(f"{demo.page}\n")


def test_the_demo_never_replaces_a_users_files(cli):
    Path("sites.csv").write_text("mine")
    assert (cli("demo", ".").status, Path("sites.csv").read_text()) == (2, "mine")


def test_the_headline_table_holds_each_strategy_at_the_budget_nearest_a_tenth(built):
    headline = pyanalytics.refresh(**built).headline.to_pylist()
    (row,) = [row for row in headline if (row["information"], row["metric"]) == ("full", "betweenness")]
    assert (len(headline), row["relative_budget"], row["decided_by_ties"]) == (26, 0.1, True)
    assert (row["median"], row["lower_quartile"]) == (pytest.approx(5 / 6), pytest.approx(0.75))


def test_reading_a_plain_study_loads_neither_scipy_nor_pandas(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "pyanalytics", "check", *flags(ponds.write(tmp_path))]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "pyarrow.lib" in imported
    assert not {"scipy", "pandas.core", "numba"} & set(imported)
