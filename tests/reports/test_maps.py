"""The map's names, scale, shores and zoom, and the sites that cannot be staffed."""

import csv
import io
import json
import math

import pytest

from pyanalytics import dashboard, refresh
from tests.helpers import ponds
from tests.helpers.browsing import boats, go_to, settle, stations

# Ash and Bay are 0.1 degrees of latitude apart, which is 11.1 km. Dale is a far water that cannot be staffed.
LATITUDES = {"A": 45, "B": 45.1, "C": 45.05, "D": 48, "P": 44, "Q": 44.1, "R": 44.2}


@pytest.fixture(scope="module")
def lake_page(tmp_path_factory):
    settings, features = ponds.write(tmp_path_factory.mktemp("shores")), []
    for row in csv.DictReader(
        io.StringIO(ponds.with_columns(open=[1, 1, 1, 0, 1, 1, 1], has_station=[0, 1, *[0] * 5]))
    ):
        x, y = -93 + 0.1 * (row["site_id"] == "C"), LATITUDES[row["site_id"]]
        ring = [[x + dx / 100, y + dy / 100] for dx, dy in [(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]]
        features.append({"type": "Feature", "properties": row, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    layer = settings["sites"].with_suffix(".geojson")
    layer.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    warehouse = refresh(**settings | {"sites": layer}, can_staff="open", recalculated=False).warehouse
    return dashboard(warehouse, region="East", output=warehouse.with_suffix(".html"))


def middle(page, site):
    box = page.locator(f".sites_marks > [aria-label*={site}]").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def kilometres_by_the_scale_bar(page, one, other):
    length = float(page.locator(".scale_bar_marks line").get_attribute("x2"))
    kilometres = float(page.locator("[data-slot=region_map] text", has_text=" km ").text_content().split()[0])
    return math.dist(middle(page, one), middle(page, other)) * kilometres / length


def test_the_map_has_names_shores_and_a_true_scale_at_any_zoom(visit, lake_page):
    with visit(lake_page) as page:
        names = page.locator(".names_marks text[opacity='1']").all_text_contents()
        assert sorted(names) == ["1 Ash", "Bay", "Cove", "Far off: Dale"]
        assert page.locator(".shores_marks path").get_attribute("d").count("M") == 4
        apart = math.dist(middle(page, "Ash"), middle(page, "Bay"))
        assert kilometres_by_the_scale_bar(page, "Ash", "Bay") == pytest.approx(11.1, rel=0.02)
        page.get_by_label("Zoom in").click()
        assert math.dist(middle(page, "Ash"), middle(page, "Bay")) == pytest.approx(2 * apart, rel=0.02)
        assert kilometres_by_the_scale_bar(page, "Ash", "Bay") == pytest.approx(11.1, rel=0.02)

        # A drag that starts on a station moves the map, and leaves the plan alone.
        x, y = middle(page, "Ash")
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + 40, y)
        page.mouse.up()
        assert (middle(page, "Ash"), stations(page)) == (pytest.approx((x + 40, y), abs=1), ["A"])


def test_the_page_opens_at_todays_stations_and_offers_no_site_that_cannot_be_staffed(visit, lake_page):
    with visit(lake_page) as page:
        # Ash meets 16 of the 24 boats, and today's station at Bay meets 10.
        assert page.inner_text("#answer") == (
            "Placed best, 1 station inspects 67% of the 24 infective boats, "
            "25 percentage points more than today's 1 station."
        )
        assert "Dale" not in page.inner_text("#candidates")
        page.mouse.click(*middle(page, "Dale"))
        settle(page)
        assert (boats(page), "can be staffed" in page.inner_text("#candidates-note")) == (16, True)
        go_to(page, "sites=1&site=D")
        assert page.is_visible("#damaged")
