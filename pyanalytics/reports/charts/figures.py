"""Every chart, with the datasets that it draws and the choices that select their rows."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pyanalytics.reports.charts import forecast, overview, region, season, trust
from pyanalytics.reports.charts.datasets import SHADES, Datasets, select
from pyanalytics.reports.charts.style import AnyChart

WIDTH = 640
# Pixels per character, generously, for wrapping a subtitle.
SUBTITLE_PITCH = 6.8


@dataclass(frozen=True)
class Figure:
    """A chart that fills the page's `slot` when the choices in `when` hold and its first dataset has rows."""

    slot: str
    draw: Callable[[], AnyChart]
    datasets: tuple[str, ...]
    keys: tuple[str, ...]
    when: Mapping[str, object] = field(default_factory=dict, hash=False)

    def caption(self, about: Mapping[str, Any]) -> str:
        """Word the line that says what is shown. Each `{name}` stands for a choice's label, or a field of the area."""
        if "species" not in self.keys:
            return " · ".join(f"{{{key}}}" for key in self.keys)
        species = "Species: {species_label}" if "area" in self.keys else "Species: {species}"
        parts = [
            *[species] * (not about["settings"]["unknown_infestation"]),
            *(f"{{{key}}}" for key in self.keys if key != "species"),
        ]
        caveats = ["Estimated network"] * about["is_estimated"] + ["Relative boat counts"] * about["is_relative"]
        return " · ".join(parts + caveats).replace("{year}", "By the end of {year}")


AREA = ("species", "area")
STRATEGY = ("information", "metric", "method")
OF_A_REGION = (
    Figure("region_map", region.site_map, ("sites", "routes", "outlines", "shores"), AREA, {"has_map": True}),
    Figure("region_map", region.site_bars, ("sites",), AREA, {"has_map": False}),
    Figure("inspection_curve", region.inspection_curve, ("curves",), (*AREA, *STRATEGY)),
)
HOURS_CURVE = Figure("hours_curve", region.hours_curve, ("hours_curves",), AREA)
OF_THE_SEASON = (
    Figure("season_by_weekday", season.by_weekday, ("season", "staffed"), ("staffed_at",)),
    Figure("season_by_date", season.by_date, ("season", "staffed"), ("staffed_at",)),
)
RISK_MAPS = tuple(
    Figure(
        "risk_map",
        partial(forecast.risk_map, has_skill),
        ("risks", "outlines", "shores"),
        ("species", "part", "year"),
        {"has_skill": has_skill},
    )
    for has_skill in (True, False)
)
BACKTEST = Figure("predicted_against_observed", forecast.predicted_against_observed, ("calibration",), ("species",))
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
LAYOUTS = {"shapes": ("shapes", "regions"), "points": ("points", "regions"), "bars": ("regions",)}
OVERVIEWS = {
    layout: [
        Figure("overview_map", partial(overview.overview, shade, layout), sources, ("species",), {"shade": shade})
        for shade in SHADES
    ]
    for layout, sources in LAYOUTS.items()
}


def all_figures(datasets: Datasets) -> list[Figure]:
    """List the figures of a page: all of them, or just a region's own."""
    figures = [*OF_A_REGION, HOURS_CURVE]
    if datasets["staffed"]:
        figures += OF_THE_SEASON
    if datasets["forecasts"]:
        figures += [*RISK_MAPS * any(area["has_map"] for area in datasets["areas"]), BACKTEST]
    if datasets.region is None:
        figures += [*OF_THE_STUDY, *OVERVIEWS[next((name for name in ("shapes", "points") if datasets[name]), "bars")]]
    return figures


def bind(slot: str, datasets: Datasets, chosen: Mapping[str, Any]) -> AnyChart | None:
    """Return the chart for a slot with its data inside it, or None if there is nothing to draw."""
    (area,) = select(datasets["areas"], AREA, chosen) or [{}]
    (outlook,) = select(datasets["forecasts"], ["species"], chosen) or [{}]
    state = {**chosen, "has_map": area.get("has_map"), "has_skill": outlook.get("has_skill")}
    figure = next((f for f in all_figures(datasets) if f.slot == slot and f.when.items() <= state.items()), None)
    rows = {name: select(datasets[name], figure.keys, chosen) for name in figure.datasets} if figure else {}
    if figure is None or not rows[figure.datasets[0]]:
        return None
    chart: Any = figure.draw().properties(width=WIDTH, datasets=rows)
    if figure in (*OF_A_REGION, HOURS_CURVE):
        chart.params[0].value = _stored_plan(datasets, area, chosen)
    elif figure in RISK_MAPS:
        chart.params[0].value = int(chosen["year"])
    labels = {key: datasets.options[key][chosen[key]] for key in figure.keys}
    caption = figure.caption(datasets.about).format_map(area | labels)
    # On its own, a chart has no page around it to carry the note on the data.
    lines = [caption, chart.title.subtitle, datasets.about["settings"]["data_note"] or ""]
    chart.title.subtitle = [part for line in lines for part in textwrap.wrap(line, int(WIDTH / SUBTITLE_PITCH))]
    bound: AnyChart = chart
    return bound


def _stored_plan(datasets: Datasets, area: Mapping[str, Any], chosen: Mapping[str, Any]) -> dict[str, Any]:
    """Give the parameter `plan` of a region's charts its value for the best plan, or for a named one."""
    optimum = area["optimum"] or [0]
    stations = min(chosen["stations"] or area["opening_stations"], len(optimum))
    (sites,) = select(datasets["sites"], AREA, chosen)
    places = [at for at, runs in enumerate(sites["runs"]) if any(first <= stations <= last for first, last in runs)]
    ids = [sites["site_id"][at] for at in sorted(places, key=lambda at: -(sites["seen"][at] or 0))]
    tried = [row["site_id"] for row in select(datasets["firm_choices"], AREA, chosen) if row["size"] == len(ids)]
    uncertain = [site for firm in tried for site in ids if site not in firm]
    return {"sites": ids, "uncertain": uncertain, "is_best": area["plan"] is None, "boats": optimum[stations - 1]}
