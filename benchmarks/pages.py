"""The dashboard's size, how soon it is drawn in headless Chromium, and how soon it shows a change to a plan."""

import shutil
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from benchmarks.installing import install_release
from benchmarks.measuring import Line, run_command
from pyanalytics import dashboard, query

EDITS = 10
LARGEST_REGION = "select region from regions where in_study order by sites desc, region limit 1"
# From a click on a site of the map until the frame in which the sentence, the lists and both charts have followed.
EDIT = """async (number) => {
    const site = document.querySelectorAll(".sites_marks > path")[number];
    const [before, start] = [document.getElementById("chosen").textContent, performance.now()];
    site.dispatchEvent(new MouseEvent("click", {bubbles: true}));
    do await new Promise(requestAnimationFrame); while (document.body.dataset.drawn !== "all");
    await new Promise((painted) => setTimeout(painted));
    if (document.getElementById("chosen").textContent === before) throw new Error("The click changed nothing.");
    return (performance.now() - start) / 1000;
}"""


@dataclass(frozen=True)
class Timing:
    """Seconds until the first view is drawn, and for the slowest of some edits in the largest region."""

    opening: float
    edit: float


def opening(warehouse: Path, ten_times: Path) -> Iterator[Line]:
    megabytes, timing = _measure(warehouse)
    yield _size("Dashboard: size", megabytes, 8)
    yield _time("Dashboard: first view drawn", timing.opening if timing else None, 3)
    yield _time(f"Dashboard: slowest of {EDITS} edits in the largest region", timing.edit if timing else None, 0.1)
    pages = dashboard(warehouse, each_region=warehouse.with_name("pages")).parent.iterdir()
    yield _size("Dashboard: largest page of --each-region", max(page.stat().st_size for page in pages) / 1e6, 2)
    if ten_times.exists():
        larger, timing = _measure(ten_times)
        result = f"{larger / megabytes:.1f} times the size" + (f", drawn in {timing.opening:.1f} s" if timing else "")
        yield Line("Dashboard at ten times", f"{larger:.1f} MB", "", result, "under 10 times", larger < 10 * megabytes)


def demo_against_release(folder: Path) -> Line:
    release = install_release(folder / "release")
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


def _measure(warehouse: Path) -> tuple[float, Timing | None]:
    page = dashboard(warehouse, output=warehouse.with_suffix(".html"))
    megabytes = page.stat().st_size / 1e6
    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        return megabytes, None
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        tab = browser.new_page()
        start = time.perf_counter()
        tab.goto(page.resolve().as_uri())
        tab.wait_for_selector("body[data-drawn=all]")
        seconds = time.perf_counter() - start
        tab.select_option("[data-choice=area]", f"region:{query(LARGEST_REGION, warehouse)['region'][0]}")
        tab.wait_for_selector("body[data-drawn=all]")
        return megabytes, Timing(seconds, max(tab.evaluate(EDIT, number) for number in range(EDITS)))
