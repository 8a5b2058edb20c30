"""Charts for notebooks, and saved figures."""

from pathlib import Path

import altair as alt
import pytest
import vl_convert

from pyanalytics import charts, dashboard
from tests.helpers.driving import refusal, rows


@pytest.mark.parametrize("name", charts.__all__)
def test_each_chart_is_an_altair_chart_that_draws_on_its_own(demo, name):
    chart = getattr(charts, name)(demo.warehouse, species="zebra_mussel")
    assert isinstance(chart, alt.TopLevelMixin)
    assert '"tooltip"' in chart.to_json()
    svg = vl_convert.vegalite_to_svg(chart.to_dict())
    assert 'role="graphics-symbol"' in svg
    assert "Synthetic data" in svg


def test_a_chart_follows_its_arguments(demo):
    svg = vl_convert.vegalite_to_svg(charts.region_map(demo.warehouse, region="fir", stations=2).to_dict())
    assert (svg.count("ring: Best stations"), "Fir" in svg) == (2, True)
    assert "20% of full coverage" in charts.performance_boxes(demo.warehouse, budget=0.2).title.subtitle[0]
    assert 'Did you mean "pagerank"' in refusal(charts.inspection_curve, demo.warehouse, metric="page rank")


@pytest.mark.parametrize(("form", "start"), [("svg", b"<svg"), ("png", b"\x89PNG")])
def test_figures_are_saved(pond_warehouse, form, start):
    dashboard(pond_warehouse, figures="figures", figure_format=form)
    saved = {path.stem: path.read_bytes()[:4] for path in Path("figures").glob(f"*.{form}")}
    assert saved == dict.fromkeys(set(charts.__all__) - {"risk_map", "predicted_against_observed"}, start)


def test_the_back_test_is_drawn_from_the_warehouses_counts(demo):
    sql = "select expected, observed from backtests where species = 'zebra_mussel' and is_headline"
    bands = charts.predicted_against_observed(demo.warehouse, species="zebra_mussel").datasets["calibration"]
    totals = tuple(sum(band[name] for band in bands) for name in ("expected", "observed"))
    assert totals == pytest.approx(rows(demo.warehouse, sql)[0])


def test_a_chart_of_a_forecast_that_was_not_made_names_the_flag(pond_warehouse):
    assert "--forecast" in refusal(charts.risk_map, pond_warehouse)


def test_a_file_that_is_no_warehouse_exits_2(cli):
    Path("notes.txt").write_text("lakes")
    result = cli("dashboard", "--warehouse", "notes.txt")
    assert (result.status, "not a pyanalytics warehouse" in result.err) == (2, True)
