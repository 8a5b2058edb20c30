"""A refresh ends on one screen, and loses nothing by it."""

import json
import logging
import shlex

import pytest

from pyanalytics.cli import screen
from pyanalytics.synthetic.landscape import landscape
from tests.helpers import ponds
from tests.helpers.driving import ROOT, flags

SUMMARY = "Read 7 sites.\n\nWhere to inspect:\n  Ash.\n\nNext:\n  pyanalytics dashboard\n"


def record(level, message):
    return logging.makeLogRecord({"levelno": level, "levelname": logging.getLevelName(level), "msg": message})


def fitted(records, summary=SUMMARY):
    lines = "".join(screen.fit(records, "It is ready.", summary)).splitlines()
    assert len(lines) <= 40
    assert max(map(len, lines)) <= 120
    return lines


def test_warnings_come_before_notes_and_those_left_out_are_counted():
    notes = [record(logging.INFO, f"note {number}") for number in range(5)]
    warnings = [record(logging.WARNING, f"number {number}") for number in range(50)]
    lines = fitted(notes + warnings)
    assert lines[:30] == [f"warning: number {number}" for number in range(30)]
    assert lines[30:32] == ["warning: --verbose shows 20 more warnings and 5 notes.", "It is ready."]
    assert fitted(notes)[:6] == [*(note.msg for note in notes), "It is ready."]


def test_a_long_warning_breaks_between_sentences_and_every_line_of_it_is_marked():
    sentence = "The column holds numbers that could be read in two ways, with a point or with a comma."
    assert fitted([record(logging.WARNING, f"{sentence} {sentence}")])[:2] == [
        f"warning: {sentence}",
        f"warning:   {sentence}",
    ]


@pytest.mark.parametrize("answers", ["x" * 9000, "a line\n" * 99 + "last", "a paragraph\n\n" * 99 + "last"], ids=len)
def test_an_overlong_summary_is_cut_and_keeps_its_start_its_command_and_the_gravest_warning(answers):
    lines = fitted([record(logging.WARNING, "grave " * 999)], SUMMARY.replace("  Ash.", answers))
    assert lines[0].startswith("warning: grave")
    assert {"Read 7 sites.", screen.CUT, "  pyanalytics dashboard"} <= set(lines)


def test_a_refresh_says_where_to_inspect_and_its_next_command_gives_that_plan(cli, tmp_path):
    sites = ponds.with_columns(has_station=[0, 1, 0, 0, 0, 0, 0]).replace("West", "Far West")
    result = cli("refresh", *flags(ponds.write(tmp_path / "my study", sites)))
    lines = result.out.splitlines()
    assert lines[2:7] == [
        "Where to inspect for infested:",
        "  Far West: 1 station inspects 100% of 30 infective boats.",
        "    Reed.",
        "  East: 1 station inspects 67% of 24 infective boats. Today's 1 inspects 42%.",
        "    Ash.",
    ]
    assert "far larger" not in result.out
    assert "Reed" in cli(*shlex.split(lines[-2])[1:]).out


def test_a_refresh_that_staffs_a_very_large_water_says_so_until_the_sites_say_which_can_be_staffed(cli, tmp_path):
    sites = ponds.with_columns(open=["yes", "no", *[""] * 5]).replace("East,40,", "East,4000000,")
    settings = ponds.write(tmp_path, sites) | {"infested": "infested"}
    said = cli("refresh", *flags(settings)).out
    assert [words for words in ("larger than the rest: Ash.", "--can-staff", "--ramps") if words not in said] == []
    said = cli("refresh", *flags(settings), "--can-staff=open").out
    assert said.startswith("Read 7 sites (1 cannot be staffed) in 2 regions")
    assert "far larger" not in said


def test_a_refresh_that_fails_still_shows_what_it_had_logged(cli, tmp_path):
    ponds.write(tmp_path, movements="origin,destination,boats\nA,Z,1\n")
    (tmp_path / "study.toml").write_text('sites = "sites.csv"\nmovements = "movements.csv"\n')
    result = cli("refresh")
    assert (result.status, result.err.splitlines()[0]) == (2, "Using study.toml.")


def test_an_estimate_is_named_once_and_its_share_has_the_range_that_plan_gives(cli, tmp_path):
    landscape([12], 6, seed=2, infested=3).write(tmp_path)
    said = cli("refresh", "--sites=sites.csv", "--infested=zebra_mussel", "--estimate", "--no-recalculated").out
    plan = json.loads(cli(*shlex.split(said.splitlines()[-2])[1:], "--format=json").out)
    assert said.count("estimated") == 1
    assert f"{plan['share_inspected']:.0%} (likely {plan['share_low']:.0%} to {plan['share_high']:.0%})" in said


def test_with_records_the_answer_is_the_season_and_the_next_command_a_roster(cli):
    files = {name: ROOT / "docs" / "tutorial" / f"{name}.csv" for name in ("sites", "timesheet", "inspections")}
    said = cli("refresh", *flags(files), "--unknown-infestation", "--no-recalculated")
    assert "June 7 to June 22: 288 hours worked at 6 sites" in said.out
    assert "gravity" not in said.out
    assert "no study" not in said.err
    assert "Last season's 288 hours" in cli(*shlex.split(said.out.splitlines()[-2])[1:]).out
