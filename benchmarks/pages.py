"""The dashboard's size, and how soon its first view is drawn in headless Chromium."""

import shutil
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measuring import Line
from pyanalytics import dashboard


def opening(warehouse: Path, ten_times: Path) -> Iterator[Line]:
    megabytes, seconds = _measure(warehouse)
    yield Line("Dashboard: size", f"{megabytes:.1f} MB", "", "", "under 8 MB", megabytes < 8)
    drawn = "no Chromium" if seconds is None else f"{seconds:.1f} s"
    yield Line("Dashboard: first view drawn", drawn, "", "", "within 3 s", None if seconds is None else seconds < 3)
    if ten_times.exists():
        larger, seconds = _measure(ten_times)
        result = f"{larger / megabytes:.1f} times the size" + (f", drawn in {seconds:.1f} s" if seconds else "")
        yield Line(
            "Dashboard at ten times",
            f"{larger:.1f} MB",
            "",
            result,
            "under 10 times",
            larger < 10 * megabytes,
        )


def _measure(warehouse: Path) -> tuple[float, float | None]:
    page = dashboard(warehouse, output=warehouse.with_suffix(".html"))
    megabytes = page.stat().st_size / 1e6
    if (chromium := shutil.which("chromium") or shutil.which("chromium-browser")) is None:
        return megabytes, None
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        tab = browser.new_page()
        start = time.perf_counter()
        tab.goto(page.as_uri())
        tab.wait_for_selector("body[data-drawn=view], body[data-drawn=all]")
        return megabytes, time.perf_counter() - start
