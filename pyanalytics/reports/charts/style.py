"""What all charts share: colours, marks for caveats, and the frame around them."""

import json
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any, TypeAlias

import altair as alt

from pyanalytics.centrality.strategies import METRICS

AnyChart: TypeAlias = alt.Chart | alt.LayerChart

# Okabe and Ito's palette, which readers with any kind of colour blindness can tell apart.
PALETTE = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"]
METRIC_COLOURS = dict(zip((metric.label for metric in METRICS.values()), cycle(PALETTE)))
COLOURS = METRIC_COLOURS | {"Random": "#8A8A8A", "Best possible": "#000000"}
INFESTED, UNINFESTED, INK = "#D55E00", "#6FA3C4", "#1B2733"
HEAT = ["#FDE3B4", "#E69F00", "#5A1E00"]
CAVEATS = {"Decided by the metric": "circle", "Decided by ties": "cross", "Optimum unproven": "triangle-up"}
# In pixels. On paper it is just over 9 points.
SMALL_TEXT = 12.5
FONT = "Helvetica, Arial, Liberation Sans, DejaVu Sans, sans-serif"


def data(name: str) -> alt.Chart:
    """Start a chart on one of the datasets."""
    return alt.Chart(alt.NamedData(name))


def lookup(values: Sequence[object] | Mapping[str, object], key: str) -> str:
    """Write a Vega expression that picks one of our own `values` by `key`."""
    return f"{json.dumps(values)}[{key}]"


def metric_colour(legend: Any = None) -> alt.Color:
    scale = alt.Scale(domain=list(COLOURS), range=list(COLOURS.values()))
    return alt.Color("metric_label:N", scale=scale, legend=legend, title=None)


def caveat_points(chart: alt.Chart, size: int) -> alt.Chart:
    """Draw points whose shape says whether ties decided them, or their optimum is unproven."""
    scale = alt.Scale(domain=list(CAVEATS), range=list(CAVEATS.values()))
    marked: alt.Chart = (
        chart.transform_calculate(note=lookup(list(CAVEATS), "datum.caveat"))
        .mark_point(filled=True, size=size, opacity=0.6)
        .encode(shape=alt.Shape("note:N", scale=scale, title=None, legend=alt.Legend(symbolFillColor=INK)))
    )
    return marked


def share_axis(title: str) -> dict[str, Any]:
    return {"title": title, "axis": alt.Axis(format=".0%", tickCount=5)}


def tip(field: str, title: str, number: str | None = None) -> alt.Tooltip:
    return alt.Tooltip(f"{field}:Q", title=title, format=number) if number else alt.Tooltip(f"{field}:N", title=title)


def framed(chart: Any, title: str, explanation: str, height: int | alt.Step) -> AnyChart:
    """Give a chart its title and the common look. The title and explanation are wrapped to its width later."""
    finished: AnyChart = (
        chart.properties(title=alt.Title(title, subtitle=explanation), height=height)
        .configure(font=FONT, autosize=alt.AutoSizeParams(type="fit-x", contains="padding"), background="white")
        .configure_title(
            anchor="start", fontSize=15, color=INK, subtitleFontSize=SMALL_TEXT, subtitleColor="#4A5866", offset=12
        )
        .configure_axis(
            labelFontSize=SMALL_TEXT, titleFontSize=SMALL_TEXT, titleFontWeight="normal", gridColor="#E8ECEF"
        )
        .configure_legend(
            orient="bottom",
            offset=24,
            direction="vertical",
            labelFontSize=SMALL_TEXT,
            labelLimit=300,
            titleFontSize=SMALL_TEXT,
            titleLimit=300,
            titleFontWeight="normal",
        )
        .configure_view(stroke=None)
    )
    return finished
