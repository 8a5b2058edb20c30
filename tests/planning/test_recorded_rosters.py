"""Rosters for the seven ponds from a week's timesheet, against every roster that there is.

Ash has a busy and a quiet ramp, both named. Bay's two ramps are unnamed, Cove has no records, and Dale has no ramp.
"""

import csv
import io
import itertools
import json
from collections import Counter
from pathlib import Path

import openpyxl
import pyarrow as pa
import pytest

from pyanalytics import plan, refresh
from pyanalytics.planning.request import Request
from pyanalytics.planning.rosters import Rosters
from pyanalytics.reports.plans.files import plan_file
from pyanalytics.study.stored_areas import areas_of, plans_in_hours
from pyanalytics.warehouse.connections import reading
from tests.helpers import ponds
from tests.helpers.driving import refusal, rows

SITES = ponds.with_columns(
    ramps=[2, 2, 1, 0, 1, 1, 1], latitude=[45 + n / 9 for n in range(7)], longitude=[-93] * 7
).replace("Bay", "=Bay")
TIMESHEET = """\
date,site_id,ramp,start,end,boats
2025-06-09,A,North,6:00,20:00,140
2025-06-14,A,North,6:00,20:00,420
2025-06-10,A,007,6:00,20:00,14
2025-06-11,A,007,6:00,20:00,14
2025-06-15,A,007,6:00,20:00,42
2025-06-12,B,,6:00,20:00,28
2025-06-15,B,,6:00,20:00,84
"""
SHIFTS = "shift,days\nweekend,Sat-Sun\nweekday,Mon-Fri\n"
TRIPS = [("A", "B", 10), ("A", "C", 6), (None, "C", 5), (None, "D", 3)]
HOURS_TODAY = 7 * 14


def build(folder, **settings):
    (folder / "timesheet.csv").write_text(TIMESHEET)
    (folder / "shifts.csv").write_text(SHIFTS)
    files = ponds.write(folder, SITES) | {"timesheet": folder / "timesheet.csv", "shifts": folder / "shifts.csv"}
    return refresh(**files | settings, ramps="ramps", wage=20, recalculated=False).warehouse


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    named = {"again": {"region": "East"}, "floor": {"region": "East", "hours": 60, "min_hours": {"Ash/007": 1.5}}}
    return build(tmp_path_factory.mktemp("recorded"), plans=named)


@pytest.fixture
def east(warehouse):
    return lambda **options: plan(warehouse, **{"region": "East"} | options)


def share_of(met):
    return sum(boats * (1 - (1 - met[one]) * (1 - met[other])) for one, other, boats in TRIPS) / 24


@pytest.fixture(scope="module")
def every_roster(warehouse):
    """List each roster's hours, its share, and its hours at each ramp."""
    groups = [*rows(warehouse, "select site_id, ramp, ramps, ramp_share from site_ramps"), ("C", None, 1, 1.0)]
    slots = list(itertools.product(groups, rows(warehouse, "select hours, share from season_shifts")))
    found = []
    for counts in itertools.product(*(range(group[2] + 1) for group, _ in slots)):
        met, hours = Counter(), Counter()
        for count, ((site, ramp, ramps, ramp_share), (length, share)) in zip(counts, slots, strict=True):
            met[site] += count * share * ramp_share / ramps
            hours[site, ramp] += count * length
        found.append((hours.total(), share_of(met), hours))
    return found


def best(every_roster, budget, meets=lambda hours: True):
    return pytest.approx(max(share for total, share, hours in every_roster if total <= budget and meets(hours)))


@pytest.mark.parametrize("budget", [28, 60, 130, 250, 400])
def test_no_roster_of_the_measured_ramps_and_shifts_does_better(east, every_roster, budget):
    answer = east(hours=budget)
    assert (answer.share_inspected, answer.status) == (best(every_roster, budget), "optimal")
    assert not answer.is_season_assumed


def test_with_no_budget_last_seasons_hours_are_placed_anew(east, warehouse, every_roster):
    answer = east()
    today = share_of(Counter(dict(rows(warehouse, "select site_id, sum(share_met) from hours_worked group by 1"))))
    assert (answer.hours_today, answer.stations_today) == (HOURS_TODAY, 2)
    assert (answer.share_inspected, answer.share_inspected_today) == (best(every_roster, 98), pytest.approx(today))
    assert answer.gain_over_today == answer.same_hours_gain == pytest.approx(answer.share_inspected - today)
    assert answer.hours_to_match_today == min(total for total, share, _ in every_roster if share >= today)
    assert east(hours=400).same_hours_gain == pytest.approx(answer.gain_over_today)


def test_boats_that_do_not_stop_are_lost_today_as_in_the_roster(east, warehouse):
    met = Counter(dict(rows(warehouse, "select site_id, sum(share_met) / 2 from hours_worked group by 1")))
    assert east(compliance=0.5).share_inspected_today == pytest.approx(share_of(met))


def test_last_seasons_sites_can_be_kept(east):
    assert {site.site_id for site in east(hours=56, keep_current=True).sites} == {"A", "B"}
    assert {site.site_id for site in east(hours=56, keep_current=True, lock_out="A").sites} == {"B", "C"}


def test_staffing_every_shift_meets_every_boat(east):
    assert east(target=21 / 24).share_inspected == pytest.approx(21 / 24)


def test_each_line_names_its_ramp_and_says_whether_it_rests_on_records(east):
    answer = east(hours=1000)
    lines = {(line.site_id, line.ramp, line.has_records) for line in answer.roster}
    assert {("A", "North", True), ("C", None, False)} <= lines
    assert 'ramps that have no records: "Cove"' in str(answer)


def test_the_changes_add_up_to_both_seasons_hours(east):
    answer = east()
    then = {(each.site_id, each.ramp, each.shift): each.hours_today for each in answer.changes if each.hours_today}
    assert (then["A", "007", "weekday"], then["B", None, "weekend"], sum(then.values())) == (28, 14, HOURS_TODAY)
    assert sum(each.hours for each in answer.changes) == answer.hours


def test_with_shifts_of_the_requests_own_only_whole_ramps_compare(east):
    answer = east(shifts=[{"shift": f"day {day}", "hours": 14, "share": 1 / 7} for day in range(7)])
    assert {each.shift for each in answer.changes} == {None}
    assert ("Hours by ramp" in str(answer), "Hours by shift" in str(answer)) == (True, False)


def test_the_studys_wage_makes_money_buy_hours_unless_stations_are_asked_for(east):
    assert (east(money="$1,200").hours, east(money=1200).cost) == (56, 1120)
    assert east(money=1200, wage=40).hours == 28
    assert east(stations=1).roster == ()


@pytest.mark.parametrize(
    ("minimum", "meets"),
    [
        ("Ash/007=30", lambda hours: hours["A", "007"] >= 30),
        ("7=1", lambda hours: hours["A", "007"] >= 1),
        ({"A": 90}, lambda hours: hours["A", "007"] + hours["A", "North"] >= 90),
        (["=bay=50", "A/north=1"], lambda hours: hours["B", None] >= 50 and hours["A", "North"] >= 1),
    ],
)
def test_least_hours_hold_at_a_ramp_or_a_lake(east, every_roster, minimum, meets):
    answer = east(hours=100, min_hours=minimum, explain=True)
    assert answer.share_inspected == best(every_roster, 100, meets)
    assert plan_again(east, answer) == answer


def plan_again(east, answer):
    return east(**json.loads(json.dumps(answer.to_dict()))["request"])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"min_hours": "Ash"}, "SITE=HOURS"),
        ({"min_hours": "Ash=-1"}, "SITE=HOURS"),
        ({"min_hours": "Ash/South=9"}, 'The records name "007", "North"'),
        ({"min_hours": "Elm=9"}, "no site or ramp"),
        ({"min_hours": "Ash/North=99"}, "takes only 98 hours"),
        ({"min_hours": "Dale=9"}, "has no ramp"),
        ({"min_hours": "Pine=9"}, "not in the area"),
        ({"min_hours": "North=9", "lock_out": "A"}, "locked out"),
        ({"min_hours": "Ash=30", "hours": 40}, "Allow 56 hours"),
        ({"min_hours": ["A=1", "B=1"], "stations": 1}, "Raise --stations"),
        ({"region": "West"}, "give a budget"),
        ({"roster": [{"site_id": "A", "shift": "weekend"}]}, "only named ramps"),
        ({"roster": [{"site_id": "C", "shift": "night"}]}, 'They are "weekend", "weekday"'),
        ({"roster": [{"site_id": "B", "shift": "weekend", "inspectors": 3}]}, "3 inspectors on one shift at 2 ramps"),
        ({"roster": [{"site_id": "B", "shift": "weekend", "inspectors": 0.5}]}, "not a whole number"),
        ({"roster": [{"site_id": "B", "shift": "weekend", "inspectors": n} for n in (0, 0, 1.5)]}, "not a whole"),
        ({"roster": [{"site_id": "P", "shift": "weekend"}]}, "not in the area"),
        ({"roster": [{"site_id": "B", "shift": "weekend"}], "hours": 9}, "cannot go with --hours"),
    ],
)
def test_an_impossible_request_is_refused_with_its_cause(east, options, words):
    assert words in refusal(east, **options)


def test_a_roster_that_was_written_scores_as_it_did(east):
    answer = east(hours=250, alternatives=1)
    Path("roster.csv").write_bytes(plan_file(answer, "csv"))
    scored = east(roster="roster.csv")
    assert (scored.roster, scored.gain_over_today) == (answer.roster, answer.gain_over_today)
    assert (scored.status, scored.gap) == ("given", 0)


def test_a_poor_roster_is_told_how_far_it_falls_short(east):
    scored, most = east(roster=pa.table({"site_id": ["Ash"], "ramp": ["7"], "shift": ["Weekend"]})), east(hours=28)
    assert scored.gap == pytest.approx(1 - scored.share_inspected / most.share_inspected)
    assert (scored.gap > 0.5, plan_again(east, scored)) == (True, scored)


def test_a_named_roster_has_all_of_it_in_its_tables(east, warehouse):
    answer, columns = east(), ["share_inspected", "share_inspected_today", "hours_today", "hours_to_match_today"]
    stored = rows(warehouse, f"select {', '.join(columns)} from plans where plan = 'again'")
    assert stored == [tuple(getattr(answer, name) for name in columns)]
    assert rows(warehouse, "select sum(hours_today) from plan_changes group by plan") == [(HOURS_TODAY,)] * 2
    assert rows(warehouse, "select plan, has_records from plan_rosters where ramp = '007'") == [("floor", True)]


def test_a_curve_of_rosters_agrees_with_asking_for_each(east, warehouse, pond_warehouse):
    with reading(warehouse) as connection, reading(pond_warehouse) as plain:
        assert (plans_in_hours(connection), plans_in_hours(plain)) == (True, False)
        _, area = areas_of(connection, [Request(region=(region,), hours=0.0) for region in ("West", "East")])
    rosters = Rosters(area)
    assert [each.roster for each in rosters.along([60, 130], 10)] == [east(hours=60).roster, east(hours=130).roster]
    assert sum(slot["hours_today"] for slot in rosters.slots()) == HOURS_TODAY


def test_in_a_workbook_numbers_are_numbers_and_names_and_ids_stay_text(east):
    answer = east(hours=1000, min_hours=["007=1", "B=1"])
    book = openpyxl.load_workbook(io.BytesIO(plan_file(answer, "xlsx")))
    assert book.sheetnames == ["Summary", "Roster", "Lines"]
    assert [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"] == []
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Share inspected"], summary["Hours last season"]) == (answer.share_inspected, HOURS_TODAY)
    headers, *grid = book["Roster"].values
    assert {("A", "Ash", "007"), ("B", "=Bay", "any of 2")} <= {row[:3] for row in grid}
    assert sum(row[headers.index("hours")] for row in grid if row[0]) == answer.hours
    headers, *lines = book["Lines"].values
    assert list(headers) == next(csv.reader(io.StringIO(plan_file(answer, "csv").decode("utf-8-sig"))))
    assert [line[headers.index("hours")] for line in lines] == [line.hours for line in answer.roster]


def test_where_infestation_is_unknown_the_roster_makes_most_inspections(tmp_path):
    warehouse = build(tmp_path, unknown_infestation=True, movements=None)
    answer = plan(warehouse, region="East", hours=28, lock_out="C")
    assert answer.share_low < answer.share_inspected < answer.share_high
    assert answer.gain_low < answer.gain_over_today < answer.gain_high
    ((rate,),) = rows(warehouse, "select max(boats_per_hour) from ramp_rates")
    assert [(line.ramp, line.shift, line.boats_met) for line in answer.roster] == [
        ("North", "weekend", pytest.approx(28 * rate))
    ]
    assert (answer.infective_boats, answer.share_inspected) == (None, pytest.approx(28 * rate / answer.all_boats))
    assert "inspects the most boats" in str(answer)
