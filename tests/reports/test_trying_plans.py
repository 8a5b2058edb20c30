"""Changing a plan on the page, and taking it away as an address, a file or a sheet of paper."""

import csv
import io
import random
from urllib.parse import urlencode

import pytest

from pyanalytics import dashboard, plan, refresh
from tests.helpers import ponds
from tests.helpers.browsing import boats, column, download, go_to, settle, stations, toggle
from tests.helpers.driving import rows, value

EAST = "area=region:East&stations=1"


def by_the_macro(warehouse, sites, species, region):
    sql = "select boats_inspected from boats_inspected(?) where species = ? and region = ?"
    return value(warehouse, sql, sites, species, region)


def test_each_change_says_what_it_gains_or_loses_and_can_be_undone(visit, pond_page):
    with visit(pond_page, EAST) as page:
        assert (stations(page), page.is_enabled("#undo"), page.is_enabled("#reset")) == (["A"], False, False)
        # Ash already meets 6 of the 11 boats that come to Cove.
        toggle(page, "C")
        assert "It does as well as the best plan of 2 stations" in page.inner_text("#detail")
        toggle(page, "A")
        assert page.inner_text("#answer") == "This plan's 1 station inspects 46% of the 24 infective boats."
        assert page.inner_text("#shares").split("\n")[-2:] == ["The best with 1 station", "67%"]
        assert page.locator("#changes li").all_inner_texts() == [
            "Adding Cove gains 5 boats.",
            "Removing Ash loses 10 boats.",
        ]
        page.click("#reset")
        assert (stations(page), boats(page)) == (["A"], 16)
        page.click("#undo")
        assert (stations(page), boats(page)) == (["C"], 11)
        page.keyboard.press("Control+z")
        assert (stations(page), boats(page)) == (["A", "C"], 21)


def test_the_keyboard_alone_changes_a_plan_down_to_no_station(visit, pond_page):
    with visit(pond_page, EAST) as page:
        page.focus("#find-site")
        page.keyboard.type("dale\n")
        assert (stations(page), boats(page)) == (["A", "D"], 19)
        page.keyboard.press("Shift+Tab")
        page.keyboard.press("Enter")
        page.keyboard.press("Enter")
        assert (stations(page), page.inner_text("#answer")) == ([], "With no station, no boat is inspected.")
        assert page.is_disabled("#download")


def test_a_damaged_address_opens_the_default_view(visit, pond_page):
    with visit(pond_page) as page:
        opening = page.inner_text("#answer")
        for damaged in [
            "%E0%A4%A",
            "area=region:North",
            "view=forecast",
            "stations=-1",
            "__proto__=1",
            f"{EAST}&sites=2&site=B",
            f"{EAST}&sites=1&site=R",
        ]:
            go_to(page, f"{EAST}&sites=1&site=B")
            assert (stations(page), page.is_visible("#damaged")) == (["B"], False)
            go_to(page, damaged)
            assert (page.inner_text("#answer"), page.is_visible("#damaged")) == (opening, True), damaged


def test_every_figure_equals_the_macro_from_any_start(visit, demo):
    draws = random.Random(1)
    with visit(demo.page) as page:
        for species, region, start in [
            ("zebra_mussel", "Fir", "best"),
            ("starry_stonewort", "Cedar", "today"),
            ("starry_stonewort", "Alder", "plan:Alder with 60,000"),
            ("zebra_mussel", "Oak", "best"),
        ]:
            go_to(page, urlencode({"species": species, "area": f"region:{region}", "start": start}))
            sites = [site for (site,) in rows(demo.warehouse, "select site_id from sites where region = ?", region)]
            for site in [*stations(page)[:1], *draws.sample(sorted(sites), 2)]:
                before = boats(page)
                toggle(page, site)
                after = by_the_macro(demo.warehouse, stations(page), species, region)
                assert boats(page) == pytest.approx(after, rel=1e-8)
                change = f"{abs(after - before):,.0f} boat" if after != before else "nothing"
                assert f"s {change}" in page.inner_text("#last-change")


def test_a_click_on_the_map_is_kept_by_the_address_the_download_and_the_brief(visit, demo):
    sql = "select list(site_id order by site_id) from sites where region = 'Fir' and has_station"
    today = value(demo.warehouse, sql)
    with visit(demo.page, "area=region:Fir&start=today") as page:
        assert stations(page) == today
        for site in (today[0], "L00184"):
            page.locator(f".sites_marks > [aria-label*={site}]").click(force=True)
            settle(page)
        wanted = sorted({*today[1:], "L00184"})
        assert stations(page) == wanted
        assert page.locator('.role-mark > [aria-label*="This plan\'s stations"]').count() == len(wanted)
        sentence = page.inner_text("#answer")
        page.reload()
        settle(page)
        assert (stations(page), page.inner_text("#answer")) == (wanted, sentence)

        file, _ = download(page)
        locked = plan(demo.warehouse, region="Fir", species="zebra_mussel", stations=len(wanted), lock_in=file)
        assert (sorted(site.site_id for site in locked.sites), locked.boats_inspected) == (wanted, boats(page))

        settle(page)
        page.emulate_media(media="print")
        brief = page.inner_text("body")
        assert all(part in brief for part in (sentence, *wanted, "Synthetic data", "movements.csv"))
        assert page.is_visible("[data-slot=region_map] svg")


def test_names_stay_text_in_the_page_the_address_and_the_download(visit, tmp_path):
    region, species = "</script><b>x & {area}#%", "<img src=x>"
    ids = {"A": "=1+1", "B": 'a,"b"&site=é', "C": "__proto__", "D": "007"}
    names = {"Ash": "@SUM(A1)", "Bay": "O'Brien /*VEGA*/ $&", "Cove": "<b>x</b>", "Dale": "constructor"}

    def renamed(text):
        written, words = io.StringIO(), ids | names | {"East": region, "West": ""}
        csv.writer(written).writerows([words.get(cell, cell) for cell in row] for row in csv.reader(text.splitlines()))
        return written.getvalue()

    settings = ponds.write(tmp_path, renamed(ponds.SITES), renamed(ponds.MOVEMENTS))
    warehouse = refresh(**settings, species_name={"infested": species}, recalculated=False).warehouse
    with visit(dashboard(warehouse), "stations=1") as page:
        for site in list(ids.values())[1:]:
            toggle(page, site)
        page.reload()
        settle(page)
        assert (stations(page), boats(page)) == (sorted(ids.values()), 24)
        assert sorted(page.locator("#chosen bdi").all_text_contents()) == sorted(names.values())
        assert f"Species: {species} · {region}" in page.text_content("[data-slot=region_map]")
        page.locator(".sites_marks > [aria-label*=__proto__]").hover()
        assert names["Cove"] in page.inner_text("#vg-tooltip-element")
        assert page.locator("b:text-is('x'), img").count() == 0

        file, saved = download(page)
        assert file.name == "plan-script-b-x-area-.csv"
        assert (saved[0]["site_id"], saved[0]["name"], saved[0]["area"]) == ("'=1+1", "'@SUM(A1)", region)
        locked = plan(warehouse, region=region, stations=4, lock_in=file)
        assert sorted(site.site_id for site in locked.sites if site.locked_in) == sorted(ids.values())
        assert column(page, "#chosen", 4) == [str(row["boats_seen"]) for row in saved] == ["16", "11", "10", "3"]
