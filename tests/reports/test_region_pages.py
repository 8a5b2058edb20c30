"""Small pages of one region each."""

import re
from pathlib import Path
from urllib.parse import unquote

from pyanalytics import dashboard
from pyanalytics.commands import dashboard as command
from pyanalytics.reports.page.region_pages import file_names
from tests.helpers.browsing import marks, show
from tests.helpers.driving import refusal, rows


def test_each_region_in_the_study_gets_the_page_that_region_alone_would(visit, demo):
    outlines = demo.folder / "regions.geojson"
    index = dashboard(demo.warehouse, each_region="pages", boundaries=outlines)
    links = {name: unquote(file) for file, name in re.findall(r'href="([^"]+)">(\w+)</a>', index.read_text("utf-8"))}
    assert {(name,) for name in links} == set(rows(demo.warehouse, "select region from regions where in_study"))
    assert {path.name for path in Path("pages").iterdir()} == {*links.values(), "index.html"}

    alder = Path("pages", links["Alder"])
    assert alder.read_bytes() == dashboard(demo.warehouse, region="alder", boundaries=outlines).read_bytes()
    (stranger,), *_ = rows(demo.warehouse, "select site_id from sites where region = 'Juniper'")
    assert stranger not in alder.read_text("utf-8")
    with visit(alder) as page:
        assert "Alder" in page.inner_text("h1")
        assert page.locator("nav button").count() == 2
        for view in ("region", "forecast"):
            show(page, view)
            assert [count > 5 for count in marks(page).values()] == [True, True]


def test_file_names_are_safe_and_distinct_on_windows_too():
    regions = ["St. Louis", "st louis", "../../x", "a/b", "a\\b", "CON", "nul.txt", "COM¹", "Index", "?", "*", "湖"]
    regions += ["Straße", "STRASSE", "\N{LATIN SMALL LETTER DOTLESS I}", "i", "x" * 300, "x" * 301, "end. "]
    names = file_names(regions)
    assert len({name.upper() for name in [*names, "index.html"]}) == len(regions) + 1
    assert all(re.fullmatch(r"(?!(con|nul|com1)\.)\w[\w-]{0,60}\.html", name) for name in names)
    assert file_names(regions[::-1]) == names[::-1]


def test_each_region_goes_with_neither_a_region_nor_an_output(pond_warehouse):
    assert "Leave out --region" in refusal(dashboard, pond_warehouse, each_region="pages", region="East")


def test_a_page_too_large_to_mail_names_the_remedy(pond_warehouse, pond_page, monkeypatch, caplog):
    for spare in (0, -1):
        monkeypatch.setattr(command, "MAILABLE_BYTES", pond_page.stat().st_size + spare)
        dashboard(pond_warehouse)
        assert ("--each-region" in caplog.text) == (spare < 0)
