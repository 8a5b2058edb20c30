"""The dashboard's size, how soon it is drawn in headless Chromium, and how soon it shows a change to a plan."""

import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.data import SHARED
from benchmarks.installing import install_release
from benchmarks.measuring import Line, run_command
from pyanalytics import dashboard, query

EDITS = 10
LARGEST_REGION = "select region from regions where in_study order by sites desc, region limit 1"
# From a click until the frame in which the sentence, the lists and the charts have followed.
EDIT = """async ([selector, number]) => {
    const changes = document.getElementById("changes");
    const [target, before] = [document.querySelectorAll(selector)[number], changes.childElementCount];
    const start = performance.now();
    target.dispatchEvent(new MouseEvent("click", {bubbles: true}));
    do await new Promise(requestAnimationFrame); while (document.body.dataset.drawn !== "all");
    await new Promise((painted) => setTimeout(painted));
    if (changes.childElementCount === before) throw new Error("The click changed nothing.");
    return (performance.now() - start) / 1000;
}"""
STATIONS, SHIFTS = ".sites_marks > path", "#roster .shift button:first-child"
# The county whose records are simulated, for a page of rosters.
COUNTY = "crow wing"


@dataclass(frozen=True)
class Timing:
    """Seconds until the first view is drawn, and for the slowest of some edits in one region."""

    opening: float
    edit: float


def opening(warehouse: Path, ten_times: Path) -> Iterator[Line]:
    region = str(query(LARGEST_REGION, warehouse)["region"][0])
    megabytes, timing = _measure(warehouse, region)
    yield from _limits("The state's page", megabytes, 8, timing)
    yield from _each_region(warehouse)
    if ten_times.exists():
        larger, timing = _measure(ten_times, str(query(LARGEST_REGION, ten_times)["region"][0]))
        result = f"{larger / megabytes:.1f} times the size" + (f", drawn in {timing.opening:.1f} s" if timing else "")
        yield Line("Dashboard at ten times", f"{larger:.1f} MB", "", result, "under 10 times", larger < 10 * megabytes)
    if SHARED.is_dir():
        yield from with_records(_refresh_with_records(warehouse.parent))


def with_records(warehouse: Path) -> Iterator[Line]:
    """Measure the pages of rosters on an estimated network, whose every edit also works out two intervals."""
    for work, limit, region in (("A county's page of rosters", 2, COUNTY), ("The state's page of rosters", 8, None)):
        megabytes, timing = _measure(warehouse, COUNTY, SHIFTS, region)
        yield from _limits(work, megabytes, limit, timing)


def _refresh_with_records(folder: Path) -> Path:
    subprocess.run([sys.executable, SHARED / "tools" / "season_trial.py", COUNTY, "--keep", folder], check=True)
    records, warehouse = folder / COUNTY.replace(" ", "_"), folder / "records.duckdb"
    run_command(
        *("refresh", "--sites", SHARED / "data" / "minnesota" / "lake_attribute.csv", "--crs=EPSG:26915"),
        *("--inspections", records / "records.csv", "--timesheet", records / "timesheet.csv", "--ramps=ramp"),
        *("--infested=infest_zm", "--no-recalculated", "--warehouse", warehouse),
    )
    return warehouse


def _each_region(warehouse: Path) -> Iterator[Line]:
    """Write every county's page from the same warehouse, in turns with the last release."""
    release, folder = install_release(warehouse.parent), warehouse.with_name("pages")
    command = ("dashboard", "--warehouse", warehouse, "--each-region", folder)
    runs = [(run_command(*command, package=release), run_command(*command)) for _ in range(3)]
    peer, ours = (median(usage.seconds for usage in side) for side in zip(*runs, strict=True))
    result = f"{ours / peer:.2f} times as long"
    yield Line("Writing all the county pages", f"{ours:.1f} s", f"{peer:.1f} s", result, "at most 2", ours <= 2 * peer)
    yield _size("The largest county page", max(page.stat().st_size for page in folder.iterdir()) / 1e6, 2)


def _limits(work: str, megabytes: float, limit: float, timing: Timing | None) -> Iterator[Line]:
    yield _size(f"{work}: size", megabytes, limit)
    yield _time(f"{work}: first view drawn", timing.opening if timing else None, 3)
    yield _time(f"{work}: slowest of {EDITS} edits", timing.edit if timing else None, 0.1)


def demo_against_release(folder: Path) -> Line:
    release = install_release(folder)
    runs = [
        (run_command("demo", folder / f"demo_{n}"), run_command("demo", folder / f"earlier_{n}", package=release))
        for n in range(3)
    ]
    ours, peer = (median(usage.seconds for usage in side) for side in zip(*runs, strict=True))
    result = f"{ours / peer:.2f} times as long"
    return Line("The demo", f"{ours:.1f} s", f"{peer:.1f} s", result, "at most 1.5", ours <= 1.5 * peer)


def _size(work: str, megabytes: float, limit: float) -> Line:
    return Line(work, f"{megabytes:.1f} MB", "", "", f"under {limit:g} MB", megabytes < limit)


def _time(work: str, seconds: float | None, limit: float) -> Line:
    if seconds is None:
        return Line(work, "no Chromium", "", "", f"within {limit:g} s", None)
    return Line(work, f"{seconds:.2f} s", "", "", f"within {limit:g} s", seconds < limit)


def _measure(
    warehouse: Path, edited: str, targets: str = STATIONS, region: str | None = None
) -> tuple[float, Timing | None]:
    page = dashboard(warehouse, region=region, output=warehouse.with_suffix(".html"))
    megabytes = page.stat().st_size / 1e6
    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        return megabytes, None
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        tab = browser.new_page()
        start = time.perf_counter()
        tab.goto(page.resolve().as_uri())
        tab.wait_for_selector("body[data-drawn=all]")
        seconds = time.perf_counter() - start
        tab.select_option("[data-choice=area]", f"region:{edited}", force=True)
        tab.wait_for_selector("body[data-drawn=all]")
        return megabytes, Timing(seconds, max(tab.evaluate(EDIT, [targets, number]) for number in range(EDITS)))
