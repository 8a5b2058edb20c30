"""Plans for the seven ponds when Ash, the East's one infested pond, cannot be staffed. It has a station today."""

import pytest

from pyanalytics import plan, refresh
from tests.helpers import ponds
from tests.helpers.driving import SHARED, needs_shared, refusal, rows

SITES = ponds.with_columns(open=["no", "", "yes", 1, 1, 1, 1], has_station=[1, 0, 0, 1, 0, 0, 0])


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    settings = ponds.write(tmp_path_factory.mktemp("unstaffable"), SITES)
    named = {"one": {"region": "East", "stations": 1}}
    return refresh(**settings, can_staff="open", recalculated=False, plans=named).warehouse


@pytest.mark.parametrize(
    ("options", "staffed", "boats"),
    [
        ({"stations": 1}, "C", 11),
        ({"stations": 2, "keep_current": True}, "CD", 14),
        ({"stations": 9, "metric": "degree", "information": "full"}, "BCD", 24),
        ({"hours": 10, "shifts": [{"shift": "all", "hours": 10, "share": 0.5}]}, "C", 5.5),
    ],
)
def test_no_kind_of_plan_staffs_it_and_its_boats_still_count(warehouse, options, staffed, boats):
    answer = plan(warehouse, region="East", **options)
    assert "".join(sorted(site.site_id for site in answer.sites)) == staffed
    assert (answer.boats_inspected, answer.infective_boats) == (boats, 24)


def test_nor_does_a_named_plan(warehouse):
    assert rows(warehouse, "select site_id from plan_sites") == [("C",)]


def test_a_lock_on_it_is_refused_with_the_reason(warehouse):
    assert '"A (Ash)" cannot be staffed' in refusal(plan, warehouse, region="East", stations=2, lock_in="Ash")


@needs_shared
def test_benzies_plan_warns_of_the_great_lakes_until_they_are_ruled_out():
    data = SHARED / "data" / "benzie"
    study = {"sites": data / "waters.csv", "movements": data / "answers.csv", "infested": "great_lake"}
    refresh(**study, recalculated=False)
    assert "one station is assumed to meet all its boats" in str(plan(stations=3))
    refresh(**study, recalculated=False, can_staff="can_staff")
    answer = plan(stations=3)
    assert (answer.boats_inspected, answer.infective_boats, "--can-staff" in str(answer)) == (27, 34, False)


def test_todays_station_there_is_left_out_of_the_comparison(warehouse):
    answer = plan(warehouse, region="East", stations=1)
    assert (answer.stations_today, answer.share_inspected_today, answer.hours_today) == (1, 3 / 24, None)
    assert (answer.gain_over_today, answer.gain_low) == (pytest.approx(8 / 24), None)
    assert "Today's 1 station inspects 12.5%. This plan gains 33.3 points." in str(answer)
