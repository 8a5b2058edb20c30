"""The season's tables, from records that are small enough to check on paper."""

import pytest

from pyanalytics import refresh
from tests.helpers.driving import rows, value
from tests.season.files import study

QUICK = {"min_sites": 1, "recalculated": False, "ramps": "ramps"}
# The season is Friday 13 to Sunday 15 June. Ash's two ramps are named, and Bay's are not.
TIMESHEET = """\
date,site_id,ramp,start,end
2025-06-13,A,North,6:00,20:00
2025-06-14,A,North,6:00,20:00
2025-06-14,A,North,12:00,14:00
2025-06-15,A,North,6:00,20:00
2025-06-14,A,South,5:00,13:00
2025-06-14,B,,8:00,10:00
2025-06-14,B,,8:00,10:00
2025-06-14,B,,8:00,9:00
2025-06-15,C,,19:00,1:00
"""


def boats(site, ramp, days, hours, each, direction="entering"):
    times = [(day, hour, minute) for day in days for hour in hours for minute in range(each)]
    return "".join(f"2025-06-{day},{hour}:{minute:02},{site},{ramp},{direction},A\n" for day, hour, minute in times)


INSPECTIONS = (
    "date,time,site_id,ramp,direction,last_site\n"
    + boats("A", "North", [13], range(6, 20), 20)
    + boats("A", "North", [14, 15], range(6, 20), 40, "leaving")
    + boats("A", "South", [14], range(5, 13), 10)
    + boats("B", "", [14], [8, 9], 30)
    + "2025-06-16,0:30,C,,entering,A\n2025-06-14,10:00,B,,entering,A\n2025-06-13,9:00,B,,entering,A\n"
)


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    folder = tmp_path_factory.mktemp("season")
    settings = study(folder, timesheet=TIMESHEET, inspections=INSPECTIONS)
    return refresh(**settings, **QUICK, warehouse=folder / "w.duckdb").warehouse


def test_the_season_runs_from_the_first_to_the_last_date_worked(warehouse):
    found = rows(warehouse, "select shift, hours, share from season_shifts order by shift_number")
    assert [row[:2] for row in found] == [
        ("weekend morning", 14),
        ("weekend afternoon", 14),
        ("weekday morning", 7),
        ("weekday afternoon", 7),
    ]
    # North saw 40 boats an hour on two days, and 20 on one.
    assert [row[2] for row in found] == pytest.approx([0.4, 0.4, 0.1, 0.1], abs=0.01)
    assert 1 - 1e-9 < sum(row[2] for row in found) <= 1


def test_a_night_shift_belongs_whole_to_the_date_on_which_it_starts():
    # June 2025 has five Mondays, the last on the 30th. July has none in this season, which ends on its first Tuesday.
    sheet = "date,site_id,start,end,boats\n2025-06-01,A,8:00,12:00,5\n2025-07-01,A,8:00,12:00,5\n"
    rota = "shift,days,dates,times\njune,Mon,June,22:00-2:00\njuly,Mon,July,22:00-2:00\nday,,,8:00-12:00\n"
    warehouse = refresh(**study(timesheet=sheet, shifts=rota), **QUICK).warehouse
    assert dict(rows(warehouse, "select shift, hours from season_shifts")) == {"june": 5 * 4, "day": 31 * 4}


def test_two_inspectors_at_one_ramp_are_paid_twice_and_staff_it_once(warehouse):
    sql = (
        "select sum(hours_paid), sum(hours_staffed) from hours_worked where site_id = ? and ramp is not distinct from ?"
    )
    assert rows(warehouse, sql, "A", "North") == [(44, 42)]
    assert rows(warehouse, sql, "B", None) == [(5, 4)]
    assert value(warehouse, "select hours_paid from season_info") == 63
    outside = "select site_id, hours_paid from hours_worked where shift is null order by 1"
    assert rows(warehouse, outside) == [("A", 1), ("C", 5)]


def test_staffing_only_the_busy_hours_does_not_inflate_a_ramp(warehouse):
    sql = "select boats_per_hour, boats_per_hour_low, boats_per_hour_high, hours_observed from ramp_rates"
    ((rate, low, high, hours),) = rows(warehouse, f"{sql} where ramp = 'South' and shift = 'weekday afternoon'")
    assert rate == pytest.approx(5, rel=0.15)
    assert (low < 5 < high, hours) == (True, 0)
    assert value(warehouse, "select ramp_share from site_ramps where ramp = 'North'") == pytest.approx(0.8, abs=0.02)


def test_a_ramp_that_was_always_staffed_met_its_whole_share(warehouse):
    met = value(warehouse, "select sum(share_met) from hours_worked where ramp = 'North'")
    assert met == pytest.approx(value(warehouse, "select ramp_share from site_ramps where ramp = 'North'"))


def test_traffic_is_half_of_the_inspections_unless_one_direction_is_recorded(warehouse):
    sql = "select inspections, inspections / traffic from measured_traffic where site_id = ?"
    assert rows(warehouse, sql, "A") == [(pytest.approx(1400 + 350, rel=0.03), 2)]
    assert rows(warehouse, sql, "B") == [(pytest.approx(2 * 15.25 * 35, rel=0.15), 1)]
    traffic = "select traffic from {} where site_id = 'A'"
    assert value(warehouse, traffic.format("estimated_traffic")) == value(warehouse, traffic.format("measured_traffic"))


def test_only_a_boat_outside_every_shift_is_left_out_and_named_by_its_line(warehouse):
    assert value(warehouse, "select sum(boats) from spell_boats where spell is null") == 1
    message = value(warehouse, "select message from study_notes where topic = 'outside_shifts'")
    assert message.startswith(f"inspections.csv, line {len(INSPECTIONS.splitlines())}:")


def test_hours_are_inferred_without_a_timesheet_and_a_rota_cuts_the_season():
    rota = "shift,days,dates,times\nearly,,June,6:00-8:30\nsunday,Sun,Jun 15 to Jul 4,8:30-20:00\nlater,,Aug,\n"
    built = refresh(**study(inspections=INSPECTIONS, shifts=rota), **QUICK, season_dates="June 13 - June 15").warehouse
    assert rows(built, "select shift, hours from season_shifts order by shift_number") == [
        ("early", 7.5),
        ("sunday", 11.5),
    ]
    assert rows(built, "select hours_paid, are_hours_inferred from season_info") == [(42 + 8 + 3 + 1 + 1, True)]
    said = dict(rows(built, "select topic, message from study_notes"))
    assert "overstates quiet ramps" in said["inferred_hours"]
    assert {"partial_shifts", "empty_shifts"} <= said.keys()


def test_a_timesheet_alone_is_tested_on_its_last_season():
    shifts = [
        f"{year}-07-{day:02},{site},8:00,14:00,{count}\n"
        for year in (2024, 2025)
        for day in range(1, 29)
        for site, count in (("A", 30), ("C", 10))
    ]
    # Nobody counted the last four hours of this spell, so it says nothing of the boats per hour.
    shifts += ["2025-07-29,C,8:00,10:00,3\n", "2025-07-29,C,9:00,14:00,\n"]
    built = refresh(**study(timesheet="date,site_id,start,end,boats\n" + "".join(shifts)), **QUICK).warehouse
    ((year, expected, inspected, kept),) = rows(built, "from season_backtest")
    assert (year, inspected, kept) == (2025, 28 * 40, pytest.approx(0.75))
    assert expected == pytest.approx(inspected, rel=0.1)
    assert value(built, "select hours_paid from season_info") == 2 * 28 * 6 + 7
