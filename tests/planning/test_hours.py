"""Rosters for the seven ponds, worked out on paper.

In the East, A sends 10 infective boats to B and 6 to C. From outside, C gets 5 and D gets 3.
A has two ramps, B and C one, and D none.
A busy shift takes 10 hours and sees half the boats. A quiet one takes 20 and sees a quarter.
"""

import csv
import io
import json
import lzma
import shlex
from pathlib import Path

import pyarrow as pa
import pytest

from pyanalytics import check, plan, refresh
from tests.helpers import ponds
from tests.helpers.driving import ROOT, SHARED, needs_shared, refusal, rows

SHIFTS = [{"shift": "quiet", "hours": 20, "share": 0.25}, {"shift": "=busy", "hours": 10, "share": 0.5}]
SITES = ponds.with_columns(
    ramps=[2, 1, "", 0, 1, 1, 1],
    half=[1, 1.5, 1, 1, 1, 1, 1],
    debt=[1, -1, 1, 1, 1, 1, 1],
    value=[7, 1, "", 10, 0, 0, 4],
    has_station=[0, 1, 0, 1, 0, 0, 0],
    latitude=[45.1, 45.2, 45.3, 45.4, 46.1, 46.2, 46.3],
    longitude=[-93.1] * 7,
)
NAMED = {
    "season": {"region": "East", "hours": 25, "shifts": SHIFTS, "ramps": "ramps"},
    "valued": {"region": "East", "stations": 1, "protect": "value"},
}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    """Its study maps a header, so the files of shifts here call that column period."""
    settings = ponds.write(tmp_path_factory.mktemp("hours"), SITES) | {"columns": {"shifts": {"shift": "period"}}}
    return refresh(**settings, recalculated=False, plans=NAMED).warehouse


@pytest.fixture
def east(warehouse):
    return lambda **options: plan(warehouse, **{"region": "East", "shifts": SHIFTS, "ramps": "ramps"} | options)


@pytest.fixture
def stations(warehouse):
    return lambda **options: plan(warehouse, region="East", **options)


def crews(answer):
    return {(line.site_id, line.shift): line.inspectors for line in answer.roster}


def ids(answer):
    return "".join(sorted(site.site_id for site in answer.sites))


def test_hours_go_where_they_meet_most_boats_and_spare_ones_stay_unused(east):
    answer = east(hours=25)
    assert crews(answer) == {("C", "=busy"): 1, ("B", "=busy"): 1}
    assert (answer.boats_inspected, answer.infective_boats, answer.hours, answer.status) == (10.5, 24, 20, "optimal")


def test_a_boat_met_at_both_ends_counts_once_and_half_in_each_line(east):
    answer = east(hours=20, lock_in=["A", "C"])
    # A meets a quarter of its 16 and C half of its 11. Both meet an eighth of the 6 between them.
    assert answer.boats_inspected == 4 + 5.5 - 0.75
    assert [(line.site_id, line.ramps, line.boats_met) for line in answer.roster] == [("C", 1, 5.125), ("A", 2, 3.625)]
    sites = [(site.share_met, site.boats_seen, site.boats_only_here) for site in answer.sites]
    assert sites == [(0.5, 5.5, 4.75), (0.25, 4, 3.25)]


def test_compliance_scales_the_share_that_is_met(east):
    assert east(hours=10, compliance=0.8).boats_inspected == pytest.approx(4.4)


def test_money_buys_hours_at_the_wage_and_the_tighter_limit_holds(east):
    assert (east(money=399, wage=20).hours, east(money=400, wage=20).cost) == (10, 400)
    assert east(money=400, wage=20, hours=10).cost == 200


def test_a_target_gets_the_fewest_hours_and_then_the_most_boats(east):
    answer = east(target=0.25)
    assert (answer.hours, answer.boats_inspected) == (20, 10.5)


def test_stations_limit_the_sites_that_are_staffed(east):
    answer = east(hours=100, stations=1)
    assert (crews(answer), answer.boats_inspected) == ({("A", "quiet"): 2, ("A", "=busy"): 2}, 12)


def test_outbound_boats_and_several_regions_count_as_for_stations(east):
    assert east(hours=10, outbound=True, lock_in="A").boats_inspected == 18 / 4
    assert crews(east(hours=10, region=["East", "West"])) == {("R", "=busy"): 1}


def test_explain_and_alternatives_compare_whole_rosters(east):
    answer = east(hours=10, explain=True, alternatives=3)
    assert [(site.site_id, site.boats_lost_without) for site in answer.sites] == [("C", 0.5)]
    assert [(ids(other), other.boats_lost) for other in answer.alternatives] == [("B", 0.5), ("A", 1.5)]
    assert "ruled out" in str(answer)


def test_the_curve_and_a_further_tenth_agree_with_asking_again(east):
    quick, proven = east(hours=19), east(hours=19, explain=True)
    assert quick.more_hours_add == 5
    assert [point.hours for point in quick.curve] == [4.75, 9.5, 14.25, 19, 20.9, 23.75, 28.5, 38]
    assert [point.boats_inspected for point in proven.curve] == [0, 0, 5.5, 5.5, 10.5, 10.5, 10.5, 12.5]
    assert {point.status for point in proven.curve} == {"optimal"}
    assert [point.status for point in quick.curve[2:6]] == ["greedy", "optimal", "optimal", "greedy"]
    assert quick.curve[-1].boats_inspected == 12.5


def test_the_curve_leaves_out_budgets_that_cannot_pay_for_the_locks(east):
    assert east(hours=20, lock_in=["A", "C"]).curve[0].hours == 20


def test_too_few_hours_for_any_shift_give_an_empty_roster_and_the_reason(east):
    answer = east(hours=9.5)
    assert (answer.roster, answer.hours, answer.more_hours_add) == ((), 0, 5.5)
    assert "the shortest takes 10" in str(answer)


def test_at_the_time_limit_a_roster_states_its_gap(east):
    answer = east(hours=30, time_limit=1e-9)
    assert (answer.status, answer.boats_inspected, answer.gap > 0) == ("time_limit", 12.5, True)
    assert "Not proven" in str(answer)


@pytest.mark.parametrize("count", [1, 2, 3, 4])
def test_one_shift_that_meets_every_boat_gives_the_plan_of_stations(stations, count):
    roster = stations(hours=8 * count + 7, shifts=[{"shift": "all", "hours": 8, "share": 1}])
    whole = stations(stations=count)
    assert [(s.site_id, s.boats_seen, s.boats_only_here) for s in roster.sites] == [
        (s.site_id, s.boats_seen, s.boats_only_here) for s in whole.sites
    ]
    halves = stations(hours=8 * count, shifts=[{"shift": name, "hours": 4, "share": 0.5} for name in "ab"])
    assert roster.boats_inspected == whole.boats_inspected == halves.boats_inspected


def test_the_order_of_shifts_never_decides_a_tie(east):
    alike = [{"shift": name, "hours": 10, "share": 0.1} for name in "ab"]
    assert crews(east(hours=10, shifts=alike)) == crews(east(hours=10, shifts=alike[::-1])) == {("C", "a"): 1}


def test_the_built_in_season_is_called_an_assumption_in_every_format(cli, warehouse):
    for form in ("table", "json", "csv", "geojson"):
        out = cli("plan", "--region=East", "--hours=400", f"--format={form}", "--warehouse", warehouse).out
        assert "assumed season" in out or "season is an assumption" in out


def test_a_roster_has_a_row_for_each_site_and_shift_in_csv_and_geojson(cli, warehouse):
    Path("shifts.txt").write_text("Period;Hours;Share\nquiet;20;0,25\n=busy;10;0,5\n")
    asked = shlex.split("plan --region East --money 90 --wage 3 --stations 1 --shifts shifts.txt --ramps ramps")
    asked += ["--lock-out=A", "--warehouse", warehouse]
    lines = list(csv.DictReader(io.StringIO(cli(*asked, "--format=csv").out)))
    assert [[line[name] for name in ("name", "shift", "inspectors", "hours", "cost")] for line in lines] == [
        ["Cove", "quiet", "1", "20.0", "60.0"],
        ["Cove", "'=busy", "1", "10.0", "30.0"],
    ]
    features = json.loads(cli(*asked, "--format=geojson").out)["features"]
    assert [(f["geometry"]["coordinates"], f["properties"]["boats_met"]) for f in features] == [
        ([-93.1, 45.3], 2.75),
        ([-93.1, 45.3], 5.5),
    ]


def test_protect_weighs_a_trip_by_its_destination_and_says_what_that_costs(stations):
    answer = stations(stations=1, protect="value")
    # B's 10 boats weigh 10, and D's 3 weigh 30. C's value is blank.
    assert (ids(answer), answer.weighted_boats, answer.weighted_share) == ("D", 40, 0.75)
    assert (answer.boats_inspected, answer.infective_boats, answer.boats_lost_to_weighting) == (3, 24, 13)
    assert "11 infective boats, 45.8% of all, with no weight" in str(answer)


def test_an_outbound_boat_weighs_as_its_destination_outside_the_area(stations):
    assert stations(stations=1, protect="value", outbound=True).weighted_boats == 40 + 2 * 4


def test_protect_serves_rosters_and_targets(east, stations):
    answer = east(hours=10, protect="value")
    assert (ids(answer), answer.weighted_inspected, answer.boats_lost_to_weighting) == ("B", 5, 0.5)
    answer = stations(target=0.7, protect="value", explain=True)
    assert (ids(answer), answer.boats_lost_to_weighting) == ("D", 13)


def test_todays_stations_are_kept_and_count_against_the_limit(stations, east):
    answer = stations(stations=3, keep_current=True)
    assert [(site.site_id, site.locked_in) for site in answer.sites] == [("C", False), ("B", True), ("D", True)]
    assert "count against the limits" in str(answer)
    assert ids(stations(stations=2, keep_current=True, lock_out="D")) == "BC"
    answer = east(hours=10, keep_current=True)
    assert (ids(answer), 'no ramp: "D (Dale)"' in str(answer)) == ("B", True)


def test_named_plans_have_their_rosters_and_curves_in_public_tables(warehouse):
    roster = rows(
        warehouse, "select plan, site_id, shift, inspectors, hours, boats_met from plan_rosters order by position"
    )
    assert roster == [("season", "C", "=busy", 1, 10, 5.5), ("season", "B", "=busy", 1, 10, 5)]
    totals = rows(warehouse, "select stations, hours, boats_inspected, weighted_share from plans order by plan")
    assert totals == [(2, 20, 10.5, None), (1, None, 3, 0.75)]
    assert rows(warehouse, "select boats_inspected, status from plan_curves where hours = 25") == [(10.5, "optimal")]


def test_each_column_of_a_named_plan_is_that_field_of_the_same_plan_asked_for(warehouse, east):
    columns = [name for name, *_ in rows(warehouse, "describe select * exclude (plan, stations) from plans")]
    (stored,) = rows(warehouse, "select * exclude (plan, stations) from plans where plan = 'season'")
    asked = json.loads(json.dumps(east(hours=25).to_dict()))
    assert dict(zip(columns, stored, strict=True)) == {name: asked[name] for name in columns}


@pytest.mark.parametrize(
    ("arguments", "shifts", "words"),
    [
        ("--hours 50", "a,10,0.6\nb,10,0.5", "add up to 1.1"),
        ("--hours 50", "a,-10,0.5", 'line 2: hours "-10" is negative'),
        ("--hours 50", "a,0,0.5", "no time at all"),
        ("--hours 50", "a,10,34", "0.34"),
        ("--hours 50", "a,10,", "not a number"),
        ("--hours 50", "a,10,0", "no shift sees any boats"),
        ("--hours 50", "a,10,0.1\nA,10,0.1", "listed twice"),
        ("--hours 50", "a,10,0.1\na,10,0.1", 'line 3: period "a" is listed twice'),
        ("--hours 50", "a,10,0.1\nb,10,0.1\nc,0,0.1", 'line 4: hours "0" is no time at all'),
        ("--hours -1", "", "0 or more"),
        ("--hours 50 --compliance 1.2", "", "at most 1"),
        ("--hours 50 --ramps half", "", 'site "B" has half "1.5", which is not a whole number'),
        ("--hours 50 --ramps debt", "", "negative"),
        ("--hours 50 --ramps ramp", "", 'Did you mean "ramps"'),
        ("--hours 50 --ramps ramps --lock-in D", "", "no ramp cannot be staffed"),
        ("--hours 19 --lock-in A --lock-in B", "a,10,0.5\nidle,1,0", "Allow 20 hours"),
        ("--target 0.9", "a,10,0.5", "at most 0.6666"),
        ("--target 0.5 --hours 10", "a,10,0.5", "raise the limits"),
        ("--money 500 --ramps ramps", "", "Add --wage"),
        ("--stations 2 --compliance 0.9", "", "Add --hours"),
        ("--hours 50 --costs shifts.csv", "", "Use --wage"),
        ("--stations 1 --metric degree --information full --hours 9", "", "cannot go with --hours"),
        ("--stations 1 --protect debt", "", 'site "B" has debt "-1", which is negative'),
        ("--stations 1 --protect valu", "", 'Did you mean "value"'),
        ("--stations 1 --keep-current", "", "pass --stations 3"),
    ],
)
def test_an_impossible_request_exits_2_with_cause_and_remedy(cli, warehouse, arguments, shifts, words):
    Path("shifts.csv").write_text(f"period,hours,share\n{shifts}\n")
    result = cli(
        "plan", "--region=East", *arguments.split(), *["--shifts=shifts.csv"] * bool(shifts), "--warehouse", warehouse
    )
    assert (result.status, result.out) == (2, "")
    assert words in result.err


@pytest.mark.parametrize(("whose", "needed"), [("plan", 20), ("study", 20), ("built in", 384)])
def test_check_refuses_a_named_roster_whose_locks_exceed_its_hours(tmp_path, whose, needed):
    Path("shifts.csv").write_text("shift,hours,share\nidle,1,0\nbusy,10,0.5\n")
    shifts = {"shifts": "shifts.csv"}
    settings = ponds.write(tmp_path, SITES) | (shifts if whose == "study" else {})
    locked = {"region": "East", "lock_in": ["A", "B"]} | (shifts if whose == "plan" else {})
    check(**settings, plans={"enough": locked | {"hours": needed}})
    assert f"Allow {needed} hours" in refusal(check, **settings, plans={"short": locked | {"hours": needed - 1}})


def test_a_warehouse_of_the_first_release_gives_rosters_but_has_no_further_columns():
    packed = ROOT / "tests" / "release" / "recorded" / "3593e92" / "ponds.duckdb.xz"
    Path("warehouse.duckdb").write_bytes(lzma.decompress(packed.read_bytes()))
    asked = {"region": "East", "hours": 10, "shifts": SHIFTS}
    answer = plan(**asked, protect="size")
    # There, A sends 7 boats to B, of size 30, and 9 to C, of size 20.
    assert (ids(answer), answer.boats_inspected, answer.weighted_inspected) == ("A", 8, (7 * 30 + 9 * 20) / 2)
    assert "Run pyanalytics refresh" in refusal(plan, **asked, ramps="ramps")


def test_keep_current_needs_todays_stations(pond_warehouse):
    assert "has_station" in refusal(plan, pond_warehouse, region="East", stations=2, keep_current=True)


@pytest.mark.parametrize(
    "options",
    [
        {"hours": 30, "shifts": pa.Table.from_pylist(SHIFTS), "ramps": "ramps", "compliance": 0.9, "explain": True},
        {"money": 90, "wage": 3, "shifts": Path("shifts.csv"), "decimal": "comma", "lock_in": "locks.txt"},
        {"hours": 30, "shifts": pa.table({"shift": ["a"], "hours": [10.125], "share": [0.125]}), "decimal": "comma"},
        {"target": 0.2, "compliance": 1, "lock_out": pa.table({"name": ["Cove"]}), "alternatives": 1},
        {"stations": 3, "keep_current": True, "lock_in": "Ash", "protect": "value", "outbound": True},
        {"money": 3, "costs": pa.table({"site_id": list("ABCD"), "cost": [3, 1.5, 1.25, 1]}), "lock_out": ["B"]},
        {"stations": 2, "metric": "degree", "information": "minimal", "species": "INFESTED"},
    ],
)
def test_the_request_in_the_json_makes_the_same_plan_again(warehouse, options):
    Path("shifts.csv").write_text('period,hours,share\na,"10,125","0,250"\n')
    Path("locks.txt").write_text("Bay\n")
    first = plan(warehouse, region="east", **options)
    request = json.loads(json.dumps(first.to_dict()))["request"]
    again = plan(warehouse, **request)
    assert first.sites
    assert (again, again.request) == (first, request)


def test_a_plan_names_its_inputs_by_their_checksums(east, warehouse):
    Path("shifts.csv").write_text("period,hours,share\na,10,0.5\n")
    inputs = east(hours=10, shifts="shifts.csv").inputs
    assert [inputs["warehouse_files"]] == [files for (files,) in rows(warehouse, "select inputs from warehouse_info")]
    Path("shifts.csv").write_text("period,hours,share\na,10,0.4\n")
    (before,), (after,) = inputs["request_files"], east(hours=10, shifts="shifts.csv").inputs["request_files"]
    assert (before["role"], before["file"], before["sha256"] == after["sha256"]) == ("shifts", "shifts.csv", False)


def test_a_plan_shows_in_a_notebook_and_comes_as_arrow(east):
    answer = east(hours=10, shifts=[{"shift": "<b>", "hours": 10, "share": 0.5}])
    assert "<td>Cove</td><td>&lt;b&gt;</td>" in answer._repr_html_()
    assert answer.to_arrow().to_pylist() == list(answer.to_dict()["sites"])
    assert answer.to_arrow("roster")["boats_met"].to_pylist() == [5.5]
    assert east(hours=0).to_arrow().schema == answer.to_arrow().schema


@needs_shared
def test_minnesotas_rosters_match_the_expected_ones(cli, tmp_path):
    data, cases = SHARED / "data" / "minnesota", json.loads((SHARED / "expected" / "hours.json").read_text())
    # No county is large enough for the study, which a plan does not need.
    files = {"sites": data / "lake_attribute.csv", "movements": data / "boats_modelled.csv.gz"}
    refresh(**files, infested="infest_zm", min_sites=10_000, workers=1)
    for case in cases:
        season = ["--shifts", data / "shifts_invented.csv", "--ramps=ramp", "--format=json"]
        answer = json.loads(cli("plan", *shlex.split(case.pop("arguments")), *season).out)
        assert {name: answer[name] for name in case} == pytest.approx(case, rel=1e-6)
        assert (answer["status"], answer["gap"]) == ("optimal", 0)
        assert sum(line["boats_met"] for line in answer["roster"]) == pytest.approx(answer["boats_inspected"])
