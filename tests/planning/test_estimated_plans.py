"""A plan from an estimated network says so, wherever it shows."""

import csv
import io

import pytest

from pyanalytics import plan, refresh
from pyanalytics.reports.plans.files import plan_report
from tests.helpers import ponds
from tests.helpers.driving import rows

SITES = ponds.with_columns(
    latitude=[45.1, 45.2, 45.3, 45.4, 45.6, 45.7, 45.8],
    longitude=[-93.1, -93.3] * 3 + [-93.2],
    has_station=[0, 0, 1, 0, 0, 0, 0],
)


@pytest.fixture(scope="module")
def estimated(tmp_path_factory):
    settings = ponds.write(tmp_path_factory.mktemp("estimated"), SITES) | {"movements": None}
    named = {"one": {"region": "East", "stations": 1}}
    return refresh(**settings, estimate=True, recalculated=False, plans=named).warehouse


@pytest.mark.parametrize("form", ["table", "json", "csv", "geojson"])
@pytest.mark.parametrize("limit", ["--stations=1", "--hours=400"])
def test_every_format_says_estimated_and_relative(cli, estimated, limit, form):
    out = cli("plan", "--region=East", limit, "--alternatives=1", f"--format={form}", "--warehouse", estimated).out
    assert ("estimated network" in out, "relative" in out, "Proven" in out) == (True, True, False)


def test_a_plain_plan_shows_how_often_plausible_networks_choose_each_station(estimated):
    answer = plan(estimated, region="East", stations=2)
    stored = dict(
        rows(estimated, "select site_id, share_chosen from station_chances where region = 'East' and stations = 2")
    )
    assert [site.share_chosen for site in answer.sites] == [stored[site.site_id] for site in answer.sites]
    assert "Best for the estimated network." in answer._repr_html_()


def test_chances_are_not_shown_for_a_plan_that_they_were_not_drawn_for(estimated):
    assert {site.share_chosen for site in plan(estimated, region="East", stations=2, lock_in="D").sites} == {None}


def test_a_named_plan_says_estimated_and_one_from_given_movements_does_not(estimated, pond_warehouse):
    assert rows(estimated, "select is_estimated, notes::varchar like '%estimated%' from plans") == [(True, True)]
    assert "estimated" not in str(plan(pond_warehouse, region="East", stations=1))


@pytest.mark.parametrize(
    "options",
    [
        {"region": "East", "stations": 1, "alternatives": 1},
        {"all_regions": True, "money": 2, "lock_in": "D", "outbound": True},
        {"region": "East", "hours": 700, "compliance": 0.8},
        {"region": "East", "stations": 1, "metric": "degree", "information": "minimal"},
    ],
)
def test_every_kind_of_plan_leads_with_a_range_around_its_share(estimated, options):
    answer = plan(estimated, **options)
    for each in (answer, *answer.alternatives):
        assert 0 <= each.share_low < each.share_inspected < each.share_high <= 1
    words = f"about {answer.share_inspected:.0%} (likely {answer.share_low:.0%} to {answer.share_high:.0%})"
    assert words in str(answer).splitlines()[1]
    assert float(next(csv.DictReader(io.StringIO(plan_report(answer, "csv"))))["share_low"]) == answer.share_low


def test_a_named_plan_has_the_same_range(estimated):
    answer = plan(estimated, region="East", stations=1)
    stored = rows(estimated, "select share_low, share_high, gain_low, gain_high from plans")
    assert stored == [pytest.approx((answer.share_low, answer.share_high, answer.gain_low, answer.gain_high))]


def test_errors_that_a_plan_shares_with_today_cancel_in_its_gain(estimated):
    same = plan(estimated, region="East", stations=1, keep_current=True)
    assert (same.gain_low, same.gain_over_today, same.gain_high, same.share_low < same.share_high) == (0, 0, 0, True)
    more = plan(estimated, region="East", stations=2, keep_current=True)
    assert 0 <= more.gain_low < more.gain_over_today < more.gain_high


def test_a_plan_says_estimated_once_and_leaves_out_costs_that_nobody_gave(estimated):
    text = str(plan(estimated, region="East", stations=2))
    assert (text.count("estimated"), "cost" in text) == (1, False)


def test_one_given_network_has_no_range_and_replicates_have_students(pond_warehouse, tmp_path):
    assert plan(pond_warehouse, region="East", stations=1).share_low is None
    files = [tmp_path / f"{boats}.csv" for boats in (48, 50, 52)]
    for file in files:
        file.write_text(f"origin,destination,boats\nA,B,{file.stem}\nP,C,{100 - int(file.stem)}\n")
    warehouse = refresh(**ponds.write(tmp_path, SITES) | {"movements": files}, recalculated=False).warehouse
    answer = plan(warehouse, region="East", stations=1, lock_in="B")
    # The shares have a standard deviation of 0.02, and t is 2.92 at two degrees of freedom.
    margin = 2.92 * 0.02 * (4 / 3) ** 0.5
    assert (answer.share_low, answer.share_high) == pytest.approx((0.5 - margin, 0.5 + margin), abs=1e-5)
    # Today's station at Cove inspects the other boats.
    assert (answer.gain_low, answer.gain_high) == pytest.approx((-2 * margin, 2 * margin), abs=1e-5)
