"""Every chart, with the datasets that it draws and the choices that select their rows."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pyanalytics.charts import overview, region, trust
from pyanalytics.charts.datasets import SHADES, Datasets, select
from pyanalytics.charts.style import AnyChart

WIDTH = 640
# Pixels per character, generously, for wrapping a subtitle.
SUBTITLE_PITCH = 6.6


@dataclass(frozen=True)
class Figure:
    """A chart that fills the page's `slot` when the choices in `when` hold and its first dataset has rows."""

    slot: str
    draw: Callable[[], AnyChart]
    datasets: tuple[str, ...]
    keys: tuple[str, ...]
    when: Mapping[str, object] = field(default_factory=dict)


AREA = ("species", "area")
STRATEGY = ("information", "metric", "method")
OF_A_REGION = (
    Figure("region_map", region.site_map, ("sites", "routes", "outlines"), AREA, {"has_map": True}),
    Figure("region_map", region.site_bars, ("sites",), AREA, {"has_map": False}),
    Figure("inspection_curve", region.inspection_curve, ("curves",), (*AREA, *STRATEGY)),
)
OF_THE_STUDY = (
    Figure("performance_boxes", trust.performance_boxes, ("results",), ("species", "group", "method")),
    Figure("accuracy_boxes", trust.accuracy_boxes, ("results",), ("species", "group", "method")),
    *(
        Figure(
            f"performance_by_{predictor}",
            partial(trust.trend, predictor),
            ("results", "trends", "regions"),
            ("species", "budget", *STRATEGY),
        )
        for predictor in trust.PREDICTORS
    ),
    Figure(
        "performance_by_budget",
        trust.performance_by_budget,
        ("budget_curves", "trends"),
        ("species", *STRATEGY),
    ),
    Figure("optimum_by_budget", trust.optimum_by_budget, ("budget_curves",), ("species",)),
    Figure("recalculation_gain", trust.recalculation, ("recalculation",), ("species", "group", "information")),
)


def all_figures(datasets: Datasets) -> tuple[Figure, ...]:
    """List the figures of a page: all of them, or just a region's own."""
    if datasets.region is not None:
        return OF_A_REGION
    layout = next((name for name in ("shapes", "points") if datasets[name]), "bars")
    sources = ("regions",) if layout == "bars" else (layout, "regions")
    maps = (
        Figure("overview_map", partial(overview.overview, shade, layout), sources, ("species",), {"shade": shade})
        for shade in SHADES
    )
    return (*OF_A_REGION, *OF_THE_STUDY, *maps)


def bind(slot: str, datasets: Datasets, chosen: Mapping[str, Any]) -> AnyChart | None:
    """Return the chart for a slot with its data inside it, or None if there is nothing to draw."""
    (area,) = select(datasets["areas"], AREA, chosen) or [{}]
    state = {**chosen, "has_map": area.get("has_map")}
    for figure in all_figures(datasets):
        if figure.slot == slot and figure.when.items() <= state.items():
            rows = {name: select(datasets[name], figure.keys, chosen) for name in figure.datasets}
            if not rows[figure.datasets[0]]:
                return None
            chart: Any = figure.draw().properties(width=WIDTH, datasets=rows)
            if "area" in figure.keys:
                chart.params[0].value = min(chosen["stations"], len(area["optimum"] or [0]))
            labels = ["Species: " * (key == "species") + datasets.options[key][chosen[key]] for key in figure.keys]
            lines = [" · ".join(labels), chart.title.subtitle, datasets.about["settings"]["data_note"] or ""]
            chart.title.subtitle = [part for line in lines for part in textwrap.wrap(line, int(WIDTH / SUBTITLE_PITCH))]
            bound: AnyChart = chart
            return bound
    return None
