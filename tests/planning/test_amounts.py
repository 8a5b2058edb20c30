"""Money and hours, as people write them."""

import pytest

from pyanalytics import plan
from pyanalytics.options import parsers
from tests.helpers.driving import refusal


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("$1,500", 1500),
        ("1,344", 1344),
        ("£ 1,250,000.50", 1250000.5),
        ("1.250.000 €", 1250000),
        ("1\u202f500,25 $", 1500.25),
        ("12'000", 12000),
        ("22,5", 22.5),
        ("0.125", 0.125),
        ("1e3", 1000),
    ],
)
def test_an_amount_is_read_as_it_was_meant(written, meant, caplog):
    assert (parsers.wage(written), caplog.text) == (meant, "")


@pytest.mark.parametrize("written", [",500", "1,50,0", "12 34", "60k", "$", "€1.500", "-$5", "1$2"])
def test_an_unclear_amount_is_refused(pond_warehouse, written):
    assert "--money" in refusal(plan, pond_warehouse, region="East", money=written)


def test_three_decimals_are_read_as_such_with_a_warning_unless_the_decimal_mark_is_given(pond_warehouse, caplog):
    assert plan(pond_warehouse, region="East", money="1.500", decimal="comma").request["money"] == 1500
    assert "decimal point" not in caplog.text
    assert plan(pond_warehouse, region="East", money="1.500").request["money"] == 1.5
    assert "If you mean 1500" in caplog.text


def test_a_plan_that_money_limits_says_what_the_next_station_lacks(pond_warehouse):
    costs = [{"site_id": site, "cost": cost} for site, cost in zip("ABCD", (1200, 9000, 1000, 9000), strict=True)]
    answer = plan(pond_warehouse, region="East", money="$1,500", costs=costs)
    assert "Raising --money by 700 would pay for one more station, which would add 5 boats." in str(answer)


def test_money_with_no_costs_names_both_remedies(pond_warehouse):
    assert "--costs with the cost of each, or --wage" in str(plan(pond_warehouse, region="East", money=450_000))
