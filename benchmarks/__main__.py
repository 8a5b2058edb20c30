"""Run the benchmark, and print its results as a Markdown table."""

import argparse
import itertools
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import data, estimates, forecasts, hours, last_release, pages, plans, reading, refreshes, seasons
from benchmarks.measuring import Line, run_command

PARTS = (
    "peer",
    "reading",
    "ten_times",
    "one_region",
    "plans",
    "hours",
    "estimate",
    "forecast",
    "season",
    "dashboard",
)
# These need the real data, and together are the part `last_release`.
ROWS = (last_release.FIRST_RUN, *last_release.ROWS)


def measure(inputs: data.Inputs, folder: Path, parts: list[str]) -> Iterator[Line]:
    warehouse, larger = folder / "complete.duckdb", folder / "ten_times.duckdb"
    # The first refresh after installing also compiles the kernels.
    run_command("demo", folder / "demo")
    complete = refreshes.refresh(inputs, warehouse)
    if "peer" in parts:
        yield from refreshes.against_peer(inputs, warehouse, complete)
    if "reading" in parts:
        yield from reading.against_release(folder)
    if "ten_times" in parts:
        yield from refreshes.ten_times(warehouse, larger, complete)
    if "one_region" in parts:
        yield from refreshes.one_region(warehouse, complete)
    if "plans" in parts:
        yield from plans.against_plain_milp(inputs, folder / "plans.duckdb")
    if "hours" in parts:
        yield from hours.against_plain_milp(inputs, folder)
    if "estimate" in parts:
        yield from estimates.against_given_movements(inputs, folder)
    if "forecast" in parts:
        yield from forecasts.against_no_forecast(inputs, folder)
    if "season" in parts:
        yield from seasons.against_a_survey(folder)
    if "dashboard" in parts:
        yield from pages.opening(warehouse, larger)
        yield pages.demo_against_release(folder)


def main() -> None:
    parser = argparse.ArgumentParser("benchmarks", description=__doc__)
    choices = ("last_release", *ROWS, *PARTS)
    parser.add_argument("--only", action="append", choices=choices, help="run just this part or row (repeatable)")
    parser.add_argument("--synthetic", action="store_true", help="use generated data even if Minnesota's are at hand")
    parser.add_argument("--repeats", type=int, help="of each row of last_release (default: more for the short ones)")
    parser.add_argument("--replicates", type=Path, help="a folder in which to keep the twenty noisy replicates")
    arguments = parser.parse_args()
    chosen, is_real = arguments.only or choices, data.SHARED.is_dir() and not arguments.synthetic
    rows = [row for row in ROWS if row in chosen or "last_release" in chosen]
    parts = [part for part in PARTS if part in chosen]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        inputs = data.minnesota() if is_real else data.synthetic(folder)
        print(f"Data: {inputs.label}\n")
        lines = itertools.chain(
            ["| Work | pyanalytics | Peer | Result | Target | Holds |", "|---|---|---|---|---|---|"],
            last_release.against_last_release(folder, rows, arguments.repeats, arguments.replicates)
            if rows and is_real
            else [],
            measure(inputs, folder, parts) if parts else [],
        )
        for line in lines:
            print(line, flush=True)


if __name__ == "__main__":
    main()
