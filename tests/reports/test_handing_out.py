"""What a public body needs of the page: that anyone can use it, and that it prints legibly."""

import re
import zlib

import pytest

from tests.helpers.browsing import settle, show
from tests.helpers.driving import ROOT

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"


@pytest.mark.skipif(not AXE.exists(), reason="axe-core is not installed, so accessibility is not tested: make lint")
@pytest.mark.parametrize(
    ("name", "views", "width"),
    [("dashboard", ["region", "forecast", "trust", "overview"], 1200), ("records", ["region", "season"], 375)],
)
def test_axe_finds_no_violation_in_any_view(visit, demo, name, views, width):
    with visit(demo.folder / f"{name}.html", width=width) as page:
        page.evaluate(AXE.read_text("utf-8"))
        page.locator("#candidates button").first.click()
        page.evaluate("document.querySelectorAll('details').forEach((part) => { part.open = true; })")
        for view in views:
            show(page, view)
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
            assert [(rule["id"], rule["nodes"][0]["html"]) for rule in found] == [], view


def text_sizes(pdf):
    """Return the size in points of each run of text: that of its font, times the scale that it is drawn at."""
    for stream in re.findall(rb"FlateDecode\n/Length \d+>> stream\n(.*?)\nendstream", pdf, re.DOTALL):
        scales = [1.0]
        for line in zlib.decompress(stream).decode("latin-1").splitlines():
            if line == "q":
                scales.append(scales[-1])
            elif line == "Q":
                scales.pop()
            elif re.fullmatch(r"(\S+ ){6}cm", line):
                scales[-1] *= abs(complex(*map(float, line.split()[:2])))
            elif font := re.fullmatch(r"/F\d+ (\S+) Tf", line):
                yield float(font[1]) * scales[-1]


@pytest.mark.parametrize(
    ("name", "choices", "sheets"),
    [
        ("dashboard", "area=region:Fir", 1),
        ("dashboard", "area=plan:Fir with 4,000 hours", 1),
        ("records", "area=region:Fir&hours=99999", 2),
    ],
)
def test_the_brief_has_no_text_under_9_points_on_letter_or_a4(visit, demo, name, choices, sheets):
    with visit(demo.folder / f"{name}.html", choices) as page:
        for paper in ("Letter", "A4"):
            pdf = page.pdf(format=paper)
            assert (pdf.count(b"/Type /Page\n"), min(text_sizes(pdf)) >= 9) == (sheets, True)
        page.emulate_media(media="print")
        settle(page)
        parts = ["The request", page.inner_text("#answer"), "km", "How far to trust it", "Synthetic", "sites.csv"]
        assert [part for part in parts if part not in page.inner_text("body")] == []
