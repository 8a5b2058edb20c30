"""`--estimate` as a user meets it: files in, and tables, words and refusals out."""

import math
import shutil
from pathlib import Path

import duckdb
import numpy as np
import pytest

import pyanalytics
from tests.helpers.driving import ROOT, SHARED, contents, needs_shared, notes, read, refusal, rows, value

SITES = """\
site_id,name,region,size,latitude,longitude,ramps,counted,infested
A,Ash,East,400,45.0,-94.0,2,900,1
B,Bay,East,300,45.1,-94.0,1,,0
C,Cove,East,200,45.1,-94.0,0,,0
D,Dale,East,,45.2,-94.1,1,,0
E,Elm,East,100,,,1,,0
P,Pine,West,900,45.0,-95.0,3,1500,1
Q,Quay,West,0,45.2,-95.1,0,,0
R,Reed,West,700,45.1,-95.2,,,0
"""
SURVEY = "inspection_site,last_site,next_site\n" + "A,B,C\n" * 6 + "A,P,B\n" * 3 + "P,R,A\n" * 4 + "P,A,\n"
OF_THE_NETWORK = ("movements", "estimated_traffic", "estimate_parameters", "estimate_checks")


def study(folder=Path(), sites=SITES, survey=SURVEY, **more):
    settings = {"estimate": True, "min_sites": 1, "recalculated": False, "warehouse": folder / "warehouse.duckdb"}
    for name, text in (("sites", sites), ("movements", survey)):
        if text:
            settings[name] = folder / f"{name}.csv"
            settings[name].write_text(text)
    return settings | more


@pytest.fixture(scope="module")
def surveyed(tmp_path_factory):
    return pyanalytics.refresh(**study(tmp_path_factory.mktemp("estimate"), attraction="ramps", traffic="counted"))


def again(surveyed, **changes):
    settings = study(**{"attraction": "ramps", "traffic": "counted"} | changes)
    shutil.copy(surveyed.warehouse, settings["warehouse"])
    return pyanalytics.refresh(**settings)


def test_known_traffic_is_kept_and_every_other_site_gets_boats(surveyed):
    in_movements = """
        select site_id, sum(boats) / 2 from (select unnest([origin, destination]) as site_id, boats from movements)
        group by all"""
    traffic = dict(rows(surveyed.warehouse, in_movements))
    assert (traffic["A"], traffic["P"]) == pytest.approx((900, 1500))
    assert sorted(traffic) == list("ABCDEPQR")
    assert dict(rows(surveyed.warehouse, "select site_id, traffic from estimated_traffic")) == pytest.approx(traffic)
    assert rows(surveyed.warehouse, "select site_id from estimated_traffic where is_counted") == [("A",), ("P",)]


def test_the_observed_trips_say_at_which_end_they_were_heard(surveyed):
    assert rows(surveyed.warehouse, "from observed_trips order by all") == [
        ("A", "B", 0, 3),
        ("A", "C", 0, 6),
        ("A", "P", 1, 0),
        ("B", "A", 6, 0),
        ("P", "A", 3, 4),
        ("R", "P", 4, 0),
    ]
    info = "select is_relative, surveyed_sites, answers, counted_sites, pairs_kept, share_left_out from estimate_info"
    assert rows(surveyed.warehouse, info) == [(False, 2, 27, 2, 56, 0)]


def test_each_guess_about_a_site_is_warned_of_by_its_id(surveyed):
    warnings = dict(rows(surveyed.warehouse, "select kind, message from input_notes where level = 'warning'"))
    for kind, site in {"no_position": "E", "no_size": "D", "zero_size": "Q", "blank_attraction_1": "R"}.items():
        assert warnings[kind].endswith(f'"{site}"')


def test_blanks_are_filled_where_an_analyst_can_see_them(surveyed):
    sites = {site[0]: site[1:] for site in rows(surveyed.warehouse, "select site_id, * from estimate_sites")}
    _, _, points, variances, attractions, _ = ({name: site[n] for name, site in sites.items()} for n in range(6))
    # The median size is 300, and the smallest above 0 is 100. The median number of ramps above 0 is 1.
    expected = {"A": [4 / 3, 3 / 2], "C": [2 / 3, 1 / 2], "D": [1, 1], "Q": [1 / 3, 1 / 2], "R": [7 / 3, 1]}
    for site, factors in expected.items():
        assert np.exp(attractions[site]) == pytest.approx(factors)
    assert points["E"] == pytest.approx(np.mean([points[site] for site in "ABCD"], axis=0))
    assert [site for site in sites if variances[site]] == ["E"]
    # A tenth of a degree of latitude is 11.12 km, and at 45° north a degree of longitude is 78.6 km.
    assert [math.dist(points["A"], points[site]) for site in "BP"] == pytest.approx([11.12, 78.6], rel=1e-3)


def test_each_sites_errors_follow_from_its_traffic_and_its_answers(surveyed):
    fitted = dict(rows(surveyed.warehouse, "select parameter, parameter_value from estimate_parameters"))
    errors = (
        "select log_traffic_sd, dispersion, if_steeper from site_errors where site_id in ('A', 'P') order by site_id"
    )
    (sd, dispersion, at_a), (_, _, at_p) = rows(surveyed.warehouse, errors)
    # A has a traffic of 900 and 18 answers, and P has a traffic of 1,500.
    assert (sd, dispersion) == pytest.approx(((2 * 0.15 + 0.4) / 3, 900 / (1 + (fitted["model weight"] + 9) / 3)))
    assert at_p - at_a == pytest.approx((fitted["greatest calibration slope"] - 1) * math.log(1500 / 900))


def test_a_traffic_that_is_given_wins_over_the_measured_one():
    shifts = "".join(f"2025-06-{day:02},{site},8:00,16:00,{day + 10}\n" for day in range(1, 15) for site in "AB")
    Path("shifts.csv").write_text("date,site_id,start,end,boats\n" + shifts)
    built = pyanalytics.refresh(**study(survey=None, timesheet="shifts.csv", traffic="counted"))
    estimated = "select traffic, traffic_spread from estimated_traffic where site_id in ('A', 'B') order by site_id"
    (measured,) = rows(built.warehouse, "select traffic, log_traffic_sd from measured_traffic where site_id = 'B'")
    assert rows(built.warehouse, estimated) == [(900, 0), measured]


def test_the_headline_the_plan_and_the_page_say_estimated(surveyed, cli):
    plan = cli("plan", "--region=East", "--stations=2", "--warehouse", surveyed.warehouse).out
    assert "Best for the estimated network" in plan
    assert "best plan for the estimated network" in str(surveyed)
    assert "size alone" in str(surveyed)
    assert "proven" not in (plan + str(surveyed)).lower()
    assert "movements are estimated" in pyanalytics.dashboard(surveyed.warehouse).read_text("utf-8")


def test_the_chances_of_a_plans_stations_add_up_to_its_size(surveyed):
    sums = "select stations, sum(share_chosen) from station_chances where region = 'East' and stations <= 3 group by 1"
    assert dict(rows(surveyed.warehouse, sums)) == pytest.approx({1: 1, 2: 2, 3: 3})


def test_a_further_survey_is_advised_only_where_the_plausible_networks_disagree(surveyed):
    advised = rows(surveyed.warehouse, "select site_id from survey_priorities order by all")
    disputed = "select distinct site_id from station_chances where share_chosen < 1 order by all"
    assert advised == rows(surveyed.warehouse, disputed) != []


def test_no_survey_is_advised_at_a_site_that_has_had_one_or_cannot_be_staffed(surveyed, tmp_path):
    assert ("B",) in set(rows(surveyed.warehouse, "select site_id from survey_priorities"))
    header, *lines = SITES.splitlines()
    sites = "\n".join([f"{header},open", *(f"{line},{'no' if line[0] == 'B' else 'yes'}" for line in lines)])
    built = pyanalytics.refresh(**study(tmp_path, sites, SURVEY + "P,R,Q\n" * 11, can_staff="open")).warehouse
    disputed = set(rows(built, "select site_id from station_chances where share_chosen < 1"))
    assert rows(built, "from station_chances where site_id = 'B'") == []
    assert ("P",) in disputed
    assert set(rows(built, "select site_id from survey_priorities")) == disputed - {("P",)}


def test_the_seed_changes_the_plausible_networks_and_not_the_estimate(surveyed):
    before, after = contents(surveyed.warehouse), contents(again(surveyed, seed=1).warehouse)
    assert {name for name in before if before[name] != after[name]} == {"settings", "warehouse_info", "station_chances"}


def test_the_order_of_rows_changes_nothing(surveyed):
    def upside_down(text):
        header, *lines = text.splitlines()
        return "\n".join([header, *reversed(lines)])

    turned = again(surveyed, sites=upside_down(SITES), survey=upside_down(SURVEY), rebuild=True).warehouse
    for table in (*OF_THE_NETWORK, "station_chances"):
        assert rows(turned, f"from {table} order by all") == rows(surveyed.warehouse, f"from {table} order by all")


def test_infestations_play_no_part_in_the_estimate(surveyed):
    changed = again(surveyed, sites=SITES.replace("-94.0,1,,0", "-94.0,1,,1"))
    assert "optima" in changed.rebuilt
    assert not {"gravity_fit", "estimated_pairs"} & set(changed.rebuilt)


@pytest.mark.parametrize("example", sorted(ROOT.glob("sql/examples/estimate/*.sql")), ids=lambda path: path.stem)
def test_each_example_has_an_answer(surveyed, example):
    assert rows(surveyed.warehouse, example.read_text().replace("stations = 5", "stations = 2"))


def test_sites_alone_give_relative_counts_until_a_total_is_set():
    relative = pyanalytics.refresh(**study(survey=None))
    assert "counts are relative" in str(relative)
    assert "relative" in str(pyanalytics.plan(relative.warehouse, region="East", stations=1))
    assert rows(relative.warehouse, "select distinct fitted_to from estimate_parameters") == [(None,)]
    per_million = value(relative.warehouse, "select boats from movements where origin = 'A' and destination = 'B'")
    scaled = pyanalytics.refresh(**study(survey=None, total_boats=5000))
    assert "relative" not in str(scaled)
    totals = "select sum(boats), sum(boats) filter (origin = 'A' and destination = 'B') from movements"
    assert rows(scaled.warehouse, totals) == [pytest.approx((5000, per_million / 200))]


@needs_shared
def test_the_great_lakes_send_benzies_lakes_a_part_of_their_boats_and_not_most():
    waters = SHARED / "data/benzie/waters.csv"
    built = pyanalytics.refresh(**study(sites=None, survey=None, infested="great_lake") | {"sites": waters})
    from_great_lakes = """
        select sum(boats) filter (origin in (select site_id from infestations)) / sum(boats) from movements
        where origin <> destination and destination not in (select site_id from infestations)"""
    assert 0.1 < value(built.warehouse, from_great_lakes) < 0.4


@pytest.mark.parametrize(("sites", "unit", "limit"), [(8, 1, 10), (8, 0.4047, 10), (50, 1, 25)])
def test_size_counts_in_full_up_to_a_limit_and_then_by_its_log_in_any_unit(sites, unit, limit):
    sizes = [1] * (sites - 3) + [0, limit, limit * math.exp(5)]
    with duckdb.connect() as connection:
        listed = "select unnest(range(len($1))) as site_id, [unnest($1)::double * $2] as amounts"
        connection.execute(f"create table input_estimate_sites as {listed}", [sizes, unit])
        model = connection.sql((ROOT / "dbt_like_models/estimate/estimate_attractions.sql").read_text())
        logs = [log_size for _, (log_size,) in sorted(model.fetchall())]
    assert np.exp(logs[-3:]) == pytest.approx([1, limit, 6 * limit])


def test_one_surveyed_site_with_one_answer_is_enough():
    built = pyanalytics.refresh(**study(survey="inspection_site,last_site\nB,A\n"))
    assert value(built.warehouse, "select count(*) from movements where boats > 0") == 56
    assert rows(built.warehouse, "from estimate_checks") == []


def test_a_count_that_the_other_sites_cannot_supply_is_named():
    sites = "site_id,region,latitude,longitude,n,infested\nA,E,45,-94,1000,1\nB,E,45.1,-94,10,0\nC,E,45,-94.1,20,0\n"
    built = pyanalytics.refresh(**study(sites=sites, survey=None, traffic="n"))
    assert 'cannot supply the traffic of "A"' in str(built)
    assert value(built.warehouse, "select boats from movements where origin = destination") == pytest.approx(970, 1e-3)


def test_the_unit_of_x_and_y_changes_nothing_and_is_asked_for():
    def sites_in(unit):
        places = "".join(
            f"{name},E,{x * unit},{y * unit},0\n" for name, x, y in (("A", 0, 0), ("B", 1, 0), ("C", 4, 3))
        )
        built = pyanalytics.refresh(**study(sites="site_id,region,x,y,infested\n" + places, survey=None))
        assert "--crs" in value(built.warehouse, "select message from input_notes where kind = 'unknown_unit'")
        return value(built.warehouse, "select flatten(list(point order by site_id)) from estimate_sites")

    assert sites_in(1000) == pytest.approx(sites_in(300_000))


def test_sites_that_nothing_tells_apart_are_warned_of():
    bare = "site_id,latitude,longitude,ramps,infested\nA,45,-94,1,1\nB,45.1,-94,2,0\n"
    (warning,) = notes(read(**study(sites=bare, survey=None)), "sites_alike")
    assert (warning["level"], "--attraction" in warning["message"]) == ("warning", True)
    for more in ({"attraction": "ramps"}, {"survey": "inspection_site,last_site\nA,B\n"}, {"sites": SITES}):
        assert notes(read(**study(**{"sites": bare, "survey": None} | more)), "sites_alike") == []


def test_a_survey_of_few_sites_without_the_flag_is_warned_of():
    (warning,) = notes(read(**study(estimate=False)), "partial_survey")
    assert warning["level"] == "warning"
    assert "2 of 8 sites" in warning["message"]
    assert "--estimate" in warning["message"]
    everywhere = "inspection_site,last_site\n" + "".join(f"{site},A\n" for site in "ABCDEPQR")
    for settings in ({}, {"estimate": False, "survey": everywhere}):
        assert notes(read(**study(**settings)), "partial_survey") == []


def test_a_list_of_trips_is_read_as_a_survey_at_the_site_that_they_share():
    tables = read(**study(survey="origin,destination,boats\nB,A,5\nC,A,2\nA,P,1\n"))
    assert "1 site " in notes(tables, "read_as_survey")[0]["message"]
    heard = [(trip["origin"], trip["arrivals"], trip["departures"]) for trip in tables["observed_trips"]]
    assert heard == [("A", 0, 1), ("B", 5, 0), ("C", 2, 0)]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"sites": "site_id,region,infested\nA,E,1\nB,E,0\n", "survey": None}, "none has a position"),
        ({"sites": "site_id,region,x,y,infested\nA,E,5,5,1\n", "survey": None}, "at least two sites"),
        ({"sites": SITES.replace(",900,1", ",-900,1"), "traffic": "counted"}, "negative"),
        ({"sites": SITES.replace(",900,1", ",many,1"), "traffic": "counted"}, "not one plain number"),
        ({"sites": SITES.replace(",900,1", ",0,1").replace("1500", ""), "traffic": "counted"}, "above 0"),
        ({"traffic": "count"}, 'no column "count"'),
        ({"attraction": "ramp"}, 'no column "ramp"'),
        ({"attraction": "size"}, "counts already"),
        ({"traffic": "counted", "total_boats": 2000}, "adds up to 2,400 boats"),
        ({"estimate": False, "traffic": "counted"}, "only to --estimate"),
        ({"estimate": False, "survey": None}, "pass --estimate"),
    ],
)
def test_what_cannot_be_estimated_is_refused_in_plain_words(settings, words):
    assert words in refusal(pyanalytics.refresh, **study(**settings))
    assert not Path("warehouse.duckdb").exists()
