"""Altair charts of a warehouse. Each function returns one of the dashboard's charts, with its data."""

from pyanalytics.reports.charts.notebook import (
    accuracy_boxes,
    inspection_curve,
    optimum_by_budget,
    overview_map,
    performance_boxes,
    performance_by_average_degree,
    performance_by_budget,
    performance_by_sites,
    predicted_against_observed,
    recalculation_gain,
    region_map,
    risk_map,
)

__all__ = [
    "accuracy_boxes",
    "inspection_curve",
    "optimum_by_budget",
    "overview_map",
    "performance_boxes",
    "performance_by_average_degree",
    "performance_by_budget",
    "performance_by_sites",
    "predicted_against_observed",
    "recalculation_gain",
    "region_map",
    "risk_map",
]
