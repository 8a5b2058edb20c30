import shutil
from contextlib import contextmanager

import pytest

from pyanalytics import dashboard
from tests.helpers.browsing import settle

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture(scope="package")
def visit():
    """Open a page in headless Chromium. On leaving, it must have logged no error and asked for no other file."""
    if CHROMIUM is None:
        pytest.skip("no chromium on the PATH, so the page is not tested")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver, driver.chromium.launch(executable_path=CHROMIUM) as browser:

        @contextmanager
        def opened(path, choices="", width=1200):
            page, faults = browser.new_page(viewport={"width": width, "height": 1000}, offline=True), []
            address = path.resolve().as_uri()
            page.on("console", lambda message: message.type == "error" and faults.append(message.text))
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("request", lambda request: request.url.split("#")[0] != address and faults.append(request.url))
            page.goto(f"{address}#{choices}")
            settle(page)
            yield page
            settle(page)
            page.close()
            assert faults == []

        yield opened


@pytest.fixture(scope="session")
def pond_page(pond_warehouse, tmp_path_factory):
    return dashboard(pond_warehouse, output=tmp_path_factory.mktemp("page") / "ponds.html")
