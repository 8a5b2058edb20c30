"""The page's views, in headless Chromium."""

import shutil

import pytest

from pyanalytics import dashboard, plan, refresh
from tests.helpers import ponds
from tests.helpers.browsing import boats, choose, column, download, figures, figures_of, marks, show, stations, toggle
from tests.helpers.driving import analyst, rows, value

VIEWS = ("region", "forecast", "trust", "overview")


def test_every_chart_draws_on_a_phone_and_no_label_is_a_code(visit, demo):
    with visit(demo.page, width=375) as page:
        drawn = {}
        for view in VIEWS:
            show(page, view)
            drawn |= marks(page)
            assert "Synthetic" in page.inner_text("main")
            assert "_" not in page.inner_text("body")
            assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert len(drawn) == 12
        assert min(drawn.values()) > 5
        choose(page, shade="missed_today")
        assert column(page, "#cooperation", 1) == ["1", "2", "3"]
        show(page, "trust")
        choose(page, group="(0.25, 1]", method="recalculated", metric="betweenness", information="full")
        assert min(marks(page).values()) > 5
        assert page.is_visible("#tie-note")
        assert "Decided by ties" in page.text_content("#summary")


def test_the_sentence_the_list_and_the_map_agree_with_sql(visit, demo):
    with visit(demo.page) as page:
        for species, region, count in [("zebra_mussel", "Fir", 3), ("starry_stonewort", "Cedar", 2)]:
            asked = "where species = ? and region = ? and stations = ?", species, region, count
            sql = "select boats_inspected, infective_boats from optima inner join regions using (species, region) "
            ((inspected, infective),) = rows(demo.warehouse, sql + asked[0], *asked[1:])
            sql = f"select list(site_id order by site_id) from optimal_sites {asked[0]}"
            choose(page, species=species, area=f"region:{region}", stations=count)
            sentence = f"{count} stations inspect {inspected / infective:.0%} of the {infective:,.0f} infective boats"
            assert sentence in page.inner_text("#answer")
            assert stations(page) == value(demo.warehouse, sql, *asked[1:])
            assert page.locator("[data-slot=region_map] .role-mark > [aria-label*='Best stations']").count() == count


def test_a_named_plan_can_be_picked_and_then_changed(visit, demo):
    name = "Alder with 60,000"
    sites = value(demo.warehouse, "select list(site_id order by site_id) from plan_sites where plan = ?", name)
    with visit(demo.page) as page:
        choose(page, area=f"plan:{name}")
        assert (stations(page), page.is_visible("#undo")) == (sites, False)
        page.click("text=Try changes in Alder")
        assert (stations(page), page.is_visible("#undo")) == (sites, True)


def test_a_plan_in_hours_shows_its_roster(visit, demo):
    name = "Fir with 4,000 hours"
    sql = "select site_id, shift, inspectors::varchar from plan_rosters where plan = ? order by all"
    roster = rows(demo.warehouse, sql, name)
    with visit(demo.page, f"area=plan:{name}") as page:
        assert page.locator("#roster .staffed").count() == len(roster) > 0
        assert boats(page) == value(demo.warehouse, "select boats_inspected from plans where plan = ?", name)
        assert marks(page)["hours_curve"] > 5
        assert sorted((row["site_id"], row["shift"], row["inspectors"]) for row in download(page)[1]) == roster


def test_the_risks_follow_the_year_and_the_region(visit, demo):
    sql = """
        select site_id, risk from site_risks inner join sites using (site_id)
        where species = 'zebra_mussel' and year = ? and region like ? order by risk desc limit 3
    """
    with visit(demo.page, "view=forecast&species=zebra_mussel") as page:
        record = value(demo.warehouse, "select record from forecasts where species = 'zebra_mussel'")
        assert page.inner_text("#forecast-record") == record
        for year, part, pattern in [(2030, "", "%"), (2027, "region:Fir", "Fir")]:
            choose(page, year=year, part=part)
            sites, risks = zip(*rows(demo.warehouse, sql, year, pattern), strict=True)
            assert tuple(column(page, "#risks", 3)[:3]) == sites
            shown = [float(cell.rstrip("%")) / 100 for cell in column(page, "#risks", 4 + (not part))[:3]]
            assert shown == pytest.approx(risks, abs=0.0055)
            on_the_map = page.locator(f"[data-slot=risk_map] .mark-symbol > [aria-label*={sites[0]}]")
            assert f"Chance of being listed: {shown[0]:.0%}" in on_the_map.get_attribute("aria-label")


def test_a_forecast_with_no_skill_shows_the_order_and_no_risk(visit, demo):
    warehouse = shutil.copy(demo.warehouse, "unskilled.duckdb")
    analyst(warehouse, "update forecasts set has_skill = false")
    sql = """
        select site_id from site_risks inner join sites using (site_id)
        where species = 'zebra_mussel' and year = 2030 and region = 'Fir' order by risk desc limit 3
    """
    with visit(dashboard(warehouse, region="Fir"), "view=forecast&species=zebra_mussel") as page:
        assert [(site,) for site in column(page, "#risks", 3)[:3]] == rows(warehouse, sql)
        assert "%" not in page.inner_text("#risks") + page.inner_html("[data-slot=risk_map]")
        assert "only the order" in page.inner_text("#forecast-warning")
        assert "all regions" in page.inner_text("#forecast-record")


def test_an_estimate_says_so_in_every_view_and_marks_its_uncertain_stations(visit, demo):
    warehouse = demo.folder / "estimate.duckdb"
    sql = "select site_id from station_chances where region = 'Fir' and stations = 7 and share_chosen >= 0.8"
    firm = {site for (site,) in rows(warehouse, sql)}
    with visit(demo.folder / "estimate.html", "area=region:Fir&stations=7") as page:
        marked = page.locator("#chosen tr:has(.uncertain) td:nth-child(3)").all_text_contents()
        assert set(marked) == set(stations(page)) - firm != set()
        assert page.locator(".role-mark > [aria-label*='Uncertain stations']").count() == len(marked)
        assert figures(page) == figures_of(plan(warehouse, region="Fir", stations=7))
        toggle(page, stations(page)[0])
        assert figures(page) == figures_of(plan(warehouse, region="Fir", stations=6, lock_in=stations(page)))
        assert "(likely " in page.inner_text("#answer")
        assert "A further survey would help most at" in page.inner_text("#plan-notes")
        for view in ("region", "trust", "overview"):
            show(page, view)
            assert "movements are estimated" in page.inner_text("#data-note")
            drawn = page.locator("figure:visible svg").all_text_contents()
            assert {"Estimated" in chart for chart in drawn} == {True}
            assert "proven best" not in page.inner_text("main").lower()


def test_with_no_boundaries_the_overview_shows_every_site_as_a_point(visit, demo):
    with visit(dashboard(demo.warehouse), "view=overview") as page:
        assert marks(page) == {"overview_map": 306}


def test_what_was_not_computed_is_absent_or_says_so(visit, tmp_path):
    warehouse = refresh(**ponds.write(tmp_path), recalculated=False).warehouse
    with visit(dashboard(warehouse), "view=trust") as page:
        assert page.locator("#forecast, [data-view=forecast]").count() == 0
        assert [slot for slot, count in marks(page).items() if not count] == ["recalculation_gain"]
        assert "no recalculated rankings" in page.inner_text("[data-slot=recalculation_gain]")


@pytest.mark.parametrize(
    ("settings", "reason"),
    [({"min_sites": 9}, "fewer than 9 sites"), ({"unknown_infestation": True}, "infestation unknown")],
)
def test_a_warehouse_with_no_study_says_why(visit, tmp_path, settings, reason):
    with visit(dashboard(refresh(**ponds.write(tmp_path) | settings).warehouse)) as page:
        assert reason in page.inner_text("#answer")
        assert page.locator("[data-view=trust]").count() == 0
        show(page, "overview")
        assert marks(page)["overview_map"]


def test_unproven_optima_are_marked(visit, demo):
    files = {name: demo.folder / f"{name}.csv" for name in ("sites", "movements")}
    warehouse = refresh(**files, infested="zebra_mussel", recalculated=False, time_limit=1e-9).warehouse
    (region, count), *_ = rows(warehouse, "select region, stations from optima where gap > 0")
    with visit(dashboard(warehouse), f"area=region:{region}&stations={count}") as page:
        assert "Not proven" in page.inner_text("#detail")
        show(page, "trust")
        assert "time limit" in page.inner_text("#notes:visible")
