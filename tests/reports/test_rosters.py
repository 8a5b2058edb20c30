"""The page of a study with a season's records: its rosters, their edits, and the season."""

import pytest

from pyanalytics import dashboard, plan, refresh
from tests.helpers import ponds
from tests.helpers.browsing import column, download, figures, figures_of, go_to, marks
from tests.helpers.driving import rows, value


@pytest.fixture(scope="module")
def records(demo):
    return demo.folder / "records.duckdb"


def lines(roster):
    return sorted((line["site_id"], line["ramp"] or None, line["shift"], int(line["inspectors"])) for line in roster)


def test_the_page_opens_on_plans_roster_for_last_seasons_hours_and_slides_in_money(visit, records):
    with visit(records.with_suffix(".html"), "area=region:Fir") as page:
        best = plan(records, region="Fir")
        assert figures(page) == figures_of(best)
        assert lines(download(page)[1]) == lines(best.to_dict()["roster"])
        ranges = f"about {best.share_inspected:.0%} (likely {best.share_low:.0%} to {best.share_high:.0%})"
        gain = f"{100 * best.gain_over_today:.0f} percentage points more (likely"
        assert all(part in page.inner_text("#answer") for part in (ranges, gain, f"{best.hours_today:,.0f} hours."))
        assert f"{20 * best.hours_today:,.0f}" in page.inner_text("#hours-shown")
        last_season = sum(float(cell.replace(",", "")) for cell in column(page, "#roster", "last"))
        assert last_season == pytest.approx(best.hours_today, abs=len(column(page, "#roster", "last")) / 2)

        page.focus("#hours")
        page.keyboard.press("ArrowLeft")
        money = float(page.inner_text("#hours-shown").split()[0].replace(",", ""))
        assert money < 20 * best.hours_today
        assert figures(page) == figures_of(plan(records, region="Fir", money=money))
        assert "Proven" in page.inner_text("#detail")


def test_an_edited_roster_is_scored_as_plan_scores_it_and_is_kept_by_the_address(visit, records):
    with visit(records.with_suffix(".html"), "area=region:Fir") as page:
        opening = figures(page)
        page.locator("#roster .staffed button[data-step='-1']").first.click()
        assert "Removing" in page.inner_text("#last-change")
        page.locator("#candidates button").last.click()
        page.locator("#roster .shift:not(.staffed) button").last.focus()
        for key in ("+", "ArrowUp", "Enter"):
            page.keyboard.press(key)
        assert page.locator("#changes li").count() == 4
        edited, sentence = figures(page), page.inner_text("#answer")
        assert edited == figures_of(plan(records, region="Fir", roster=download(page)[0])) != opening

        address = page.url.split("#")[1]
        for _ in range(4):
            page.keyboard.press("Control+z")
        assert figures(page) == opening
        go_to(page, address)
        assert (figures(page), page.inner_text("#answer")) == (pytest.approx(edited), sentence)
        go_to(page, address.rsplit("&", 1)[0])
        assert page.is_visible("#damaged")


def test_the_season_shows_its_rates_and_the_hours_that_were_staffed(visit, records):
    sql = "select site_id, sum(hours_staffed) from staffed_hours semi join season_hours using (date, hour) group by all"
    site, hours = max(rows(records, sql))
    with visit(records.with_suffix(".html"), f"view=season&staffed_at=site:{site}") as page:
        assert f"staffed for {hours:,.0f} hours" in page.inner_text("#season-answer")
        cells = value(records, "select count(*) from season_hours")
        dots = value(records, "select count(*) from staffed_hours where site_id = ?", site)
        assert marks(page)["season_by_date"] == cells + dots
        rate = value(records, "select max(boats_per_hour) from ramp_rates where site_id = ?", site)
        assert f"{float(f'{rate:.2g}'):g}" in page.inner_text("#rates").split()


def test_where_infestation_is_unknown_the_roster_counts_all_boats(visit, tmp_path):
    sites = ponds.with_columns(ramps=[2, 1, 1, 0, 1, 1, 1], latitude=range(40, 47), longitude=[-93] * 7)
    warehouse = refresh(
        **ponds.write(tmp_path, sites), unknown_infestation=True, ramps="ramps", estimate=True
    ).warehouse
    with visit(dashboard(warehouse), "area=region:East") as page:
        page.locator("#candidates button").first.click()
        assert figures(page) == figures_of(plan(warehouse, region="East", roster=download(page)[0]))
        assert "(likely " in page.inner_text("#answer")
        assert "infective" not in page.inner_text("#answer")
        assert "Dale" not in page.inner_text("#roster") + page.inner_text("#candidates")
