"""The dashboard's charts, one function each, for a notebook.

Whatever is left as None takes the page's opening value. A chart with no data to draw raises InputError.
"""

from os import PathLike
from typing import Any, TypeAlias

from pyanalytics import options
from pyanalytics.charts.datasets import open_datasets
from pyanalytics.charts.figures import bind
from pyanalytics.charts.style import AnyChart
from pyanalytics.errors import InputError, quoted
from pyanalytics.planning.question import pick
from pyanalytics.warehouse.connections import DEFAULT_WAREHOUSE

File: TypeAlias = str | PathLike[str]


def region_map(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    region: str | None = None,
    stations: int | None = None,
    plan: str | None = None,
    boundaries: File | None = None,
) -> AnyChart:
    """Map a region's sites and best `stations`, or a named `plan`. With no coordinates, rank them as bars."""
    return _chart("region_map", warehouse, region, boundaries, species=species, stations=stations, plan=plan)


def inspection_curve(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    region: str | None = None,
    stations: int | None = None,
    **strategy: str,
) -> AnyChart:
    """Plot boats inspected against stations for the optimum, random, and a ranking.

    Here and below, `strategy` is any of `information`, `metric` and `method`.
    """
    return _chart("inspection_curve", warehouse, region, species=species, stations=stations, **strategy)


def performance_boxes(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    budget: float | str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Draw box plots of relative performance at a study budget, or in a bin such as "(0, 0.25]"."""
    return _chart("performance_boxes", warehouse, species=species, group=budget, method=method)


def accuracy_boxes(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    budget: float | str | None = None,
    method: str | None = None,
) -> AnyChart:
    """Draw box plots of accuracy at a study budget, or in a bin."""
    return _chart("accuracy_boxes", warehouse, species=species, group=budget, method=method)


def performance_by_sites(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    budget: float | None = None,
    **strategy: str,
) -> AnyChart:
    """Plot a ranking's performance against network size, with both quantile lines."""
    return _chart("performance_by_sites", warehouse, species=species, budget=budget, **strategy)


def performance_by_average_degree(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    budget: float | None = None,
    **strategy: str,
) -> AnyChart:
    """Plot a ranking's performance against average degree, with both quantile lines."""
    return _chart("performance_by_average_degree", warehouse, species=species, budget=budget, **strategy)


def performance_by_budget(
    warehouse: File = DEFAULT_WAREHOUSE, *, species: str | None = None, **strategy: str
) -> AnyChart:
    """Plot a ranking's performance against relative budget, a line for each region."""
    return _chart("performance_by_budget", warehouse, species=species, **strategy)


def optimum_by_budget(warehouse: File = DEFAULT_WAREHOUSE, *, species: str | None = None) -> AnyChart:
    """Plot the share of boats that the optimum inspects against relative budget, a line for each region."""
    return _chart("optimum_by_budget", warehouse, species=species)


def recalculation_gain(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    budget: float | str | None = None,
    information: str | None = None,
) -> AnyChart:
    """Plot recalculated against initial performance, at a study budget or in a bin."""
    return _chart("recalculation_gain", warehouse, species=species, group=budget, information=information)


def overview_map(
    warehouse: File = DEFAULT_WAREHOUSE,
    *,
    species: str | None = None,
    shade: str | None = None,
    boundaries: File | None = None,
) -> AnyChart:
    """Map all regions, shaded by "infective_boats", "sites" or "missed_today"."""
    return _chart("overview_map", warehouse, None, boundaries, species=species, shade=shade)


def _chart(
    slot: str, warehouse: File, region: str | None = None, boundaries: File | None = None, /, **given: Any
) -> AnyChart:
    with open_datasets(warehouse, region, boundaries) as datasets:
        asked: dict[str, Any] = {}
        for key, value in ((key, value) for key, value in given.items() if value is not None):
            if key == "stations":
                try:
                    asked[key] = options.positive_count(value)
                except ValueError as expected:
                    raise InputError(f"stations: {quoted(value)} is not {expected}.") from None
            elif key == "plan":
                plans = [area.removeprefix("plan:") for area in datasets.options["area"] if area.startswith("plan:")]
                asked["area"] = "plan:" + pick("plan", [value], plans)[0]
            elif key in datasets.options:
                typed = str(float(value)) if isinstance(value, int | float) else value
                asked[key] = pick(key.replace("group", "budget"), [typed], list(datasets.options[key]))[0]
            else:
                raise TypeError(f"{slot}() got an unexpected keyword argument {key!r}")
        chart = bind(slot, datasets, datasets.defaults(asked.get("species")) | asked)
    if chart is None:
        raise InputError(f"The warehouse has nothing to draw for {slot} with these choices.")
    return chart
