"""The dashboard's charts, one function each, for a notebook.

Whatever is left as None takes the page's opening value. A chart with no data to draw raises InputError.
"""

from typing import Any

from pyanalytics.errors import InputError, quoted
from pyanalytics.options import parsers
from pyanalytics.options.keywords import StrPath, settings_among
from pyanalytics.planning.atlas import pick
from pyanalytics.reports.charts.figures import bind
from pyanalytics.reports.charts.queries import open_datasets
from pyanalytics.reports.charts.style import AnyChart
from pyanalytics.study.study_file import warehouse_of

# The `budget` of these charts may be a bin too, which the page calls a group.
WITH_BINS = ("performance_boxes", "accuracy_boxes", "recalculation_gain")


def region_map(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    region: str | None = None,
    stations: int | None = None,
    plan: str | None = None,
    boundaries: StrPath | None = None,
) -> AnyChart:
    """Map a region's sites and best `stations`, or a named `plan`. With no coordinates, rank them as bars."""
    return _chart("region_map", **locals())


def inspection_curve(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    region: str | None = None,
    stations: int | None = None,
    information: str | None = None,
    metric: str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Plot boats inspected against stations for the optimum, random, and a ranking."""
    return _chart("inspection_curve", **locals())


def risk_map(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    region: str | None = None,
    year: int | None = None,
    boundaries: StrPath | None = None,
) -> AnyChart:
    """Map the sites most likely to be listed by the end of `year`, in one region or all."""
    return _chart("risk_map", **locals())


def predicted_against_observed(warehouse: StrPath | None = None, *, species: str | None = None) -> AnyChart:
    """Plot the share of sites that were listed against their risk, in the forecast's back-test."""
    return _chart("predicted_against_observed", **locals())


def performance_boxes(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    budget: float | str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Draw box plots of relative performance at a study budget, or in a bin such as "(0, 0.25]"."""
    return _chart("performance_boxes", **locals())


def accuracy_boxes(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    budget: float | str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Draw box plots of accuracy at a study budget, or in a bin."""
    return _chart("accuracy_boxes", **locals())


def performance_by_sites(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    budget: float | None = None,
    information: str | None = None,
    metric: str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Plot a ranking's performance against network size, with both quantile lines."""
    return _chart("performance_by_sites", **locals())


def performance_by_average_degree(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    budget: float | None = None,
    information: str | None = None,
    metric: str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Plot a ranking's performance against average degree, with both quantile lines."""
    return _chart("performance_by_average_degree", **locals())


def performance_by_budget(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    information: str | None = None,
    metric: str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Plot a ranking's performance against relative budget, a line for each region."""
    return _chart("performance_by_budget", **locals())


def optimum_by_budget(warehouse: StrPath | None = None, *, species: str | None = None) -> AnyChart:
    """Plot the share of boats that the optimum inspects against relative budget, a line for each region."""
    return _chart("optimum_by_budget", **locals())


def recalculation_gain(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    budget: float | str | None = None,
    information: str | None = None,
) -> AnyChart:
    """Plot recalculated against initial performance, at a study budget or in a bin."""
    return _chart("recalculation_gain", **locals())


def overview_map(
    warehouse: StrPath | None = None,
    *,
    species: str | None = None,
    shade: str | None = None,
    boundaries: StrPath | None = None,
) -> AnyChart:
    """Map all regions, shaded by "infective_boats", "sites" or "missed_today"."""
    return _chart("overview_map", **locals())


def _chart(
    slot: str, warehouse: StrPath | None, region: str | None = None, boundaries: StrPath | None = None, **given: Any
) -> AnyChart:
    with open_datasets(warehouse_of(warehouse, None), region, boundaries) as datasets:
        if slot in ("risk_map", "predicted_against_observed") and not datasets["forecasts"]:
            raise InputError("The warehouse has no forecast. Refresh it with --forecast YEARS.")
        asked: dict[str, Any] = {}
        for key, value in settings_among(given).items():
            if key == "stations":
                try:
                    asked[key] = parsers.positive_count(value)
                except ValueError as expected:
                    raise InputError(f"stations: {quoted(value)} is not {expected}.") from None
            elif key == "plan":
                plans = [area.removeprefix("plan:") for area in datasets.options["area"] if area.startswith("plan:")]
                asked["area"] = "plan:" + pick("plan", [value], plans)[0]
            else:
                typed = str(float(value) if key != "year" and isinstance(value, int | float) else value)
                choice = "group" if key == "budget" and slot in WITH_BINS else key
                asked[choice] = pick(key, [typed], list(datasets.options[choice]))[0]
        chart = bind(slot, datasets, datasets.defaults(asked.get("species")) | asked)
    if chart is None:
        raise InputError(f"The warehouse has nothing to draw for {slot} with these choices.")
    return chart
