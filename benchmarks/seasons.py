"""A refresh from a state's season of synthetic records, against one from a survey of as many boats."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from benchmarks.data import synthetic_state
from benchmarks.measuring import CORES, Line, Usage, run_command
from pyanalytics.synthetic.records import DAYS, season_records

BOATS, SHIFTS = 500_000, 40_000
# The busiest lakes are staffed, at two ramps each, on about this many days of a season.
RAMPS, EFFORT, DAYS_STAFFED = 2, 0.6, 0.34 * DAYS


def against_a_survey(folder: Path) -> Iterator[Line]:
    study, boats, shifts = write_records(folder / "season", times=1)
    survey = _refresh(folder / "season", *study, "--estimate", f"--movements={folder / 'season' / 'survey.csv'}")
    one = _refresh(folder / "season", *study, *_records(folder / "season"))
    work, ratio = f"Refresh from {boats:,} inspections and {shifts:,} shifts", one.seconds / survey.seconds
    result = f"{ratio:.2f} times a survey's"
    yield Line(work, f"{one.seconds:.1f} s", f"{survey.seconds:.1f} s", result, "at most 1.5 times", ratio <= 1.5)
    yield one.memory(work, 2, survey)

    study, boats, shifts = write_records(folder / "ten_seasons", times=10)
    ten = _refresh(folder / "ten_seasons", *study, *_records(folder / "ten_seasons"))
    work, ratio = f"Refresh from {boats:,} inspections and {shifts:,} shifts", ten.seconds / one.seconds
    ours = f"{ten.seconds:.1f} s, {ten.gigabytes:.2f} GB"
    yield Line(work, ours, f"{one.seconds:.1f} s", f"{ratio:.1f} times as long", "at most 12 times", ratio <= 12)


def write_records(folder: Path, times: int) -> tuple[list[str], int, int]:
    """Write the sites, `times` a season's records, and their answers as a survey. Return flags and counts."""
    state = synthetic_state()
    ids, size = state.sites["site_id"], state.sites["size"].to_numpy()
    ramps = RAMPS * (np.argsort(np.argsort(-size)) < times * SHIFTS / DAYS_STAFFED / RAMPS)
    trial = season_records(ids, ramps, state.movements, [2025], EFFORT, seed=1)
    scaled = pc.multiply(state.movements["boats"], times * BOATS / len(trial.inspections))
    made = season_records(ids, ramps, state.movements.set_column(2, "boats", scaled), [2025], EFFORT, seed=1)
    survey = made.inspections.select(["site_id", "last_site", "next_site"])
    tables: dict[str, pa.Table] = {"sites": state.sites, "survey": survey, **vars(made)}
    folder.mkdir()
    for name, table in tables.items():
        pyarrow.csv.write_csv(table, folder / f"{name}.csv")
    return [f"--sites={folder / 'sites.csv'}", "--infested=zebra_mussel"], len(made.inspections), len(made.timesheet)


def _records(folder: Path) -> list[str]:
    return [f"--{kind}={folder / kind}.csv" for kind in ("inspections", "timesheet")]


def _refresh(folder: Path, *flags: str) -> Usage:
    # A short time limit keeps the optima of the largest region from hiding what the records cost.
    settings = ["--no-recalculated", "--time-limit=2", "--rebuild", f"--workers={CORES}"]
    return run_command("refresh", *flags, *settings, "--warehouse", folder / "warehouse.duckdb")
