"""What the maps of sites share: the land and water beneath them, their names, a scale bar and the projection.

A map's own dataset has rows with the `corners` of their sites, and the `km_per_unit` of x, if that is known.
The parameter `frame` holds the two corners that the reader has zoomed to, or false.
"""

from typing import Any

import altair as alt

from pyanalytics.reports.charts.style import INK, SMALL_TEXT, data

KM_PER_MILE = 1.609344
# The scale bar is the longest round distance that fits in this many pixels.
SCALE_PIXELS = 110


def ground() -> list[alt.Chart]:
    return [
        data("outlines").mark_geoshape(fill="#F5F7F2", stroke="#C3CCC4", clip=True, aria=False),
        data("shores")
        .mark_geoshape(fill="#D3E6F3", stroke="#A9C9E0", strokeWidth=0.6, clip=True, aria=False)
        .properties(name="shores"),
    ]


def names(sites: alt.Chart, most: int, **place: Any) -> alt.Chart:
    """Write each site's `label`, in bold if it `is_chosen`, in the order of their `priority`.

    Vega-Lite cannot keep labels apart, so it writes only the first few. The page adds Vega's label transform to the
    mark of this name, and raises `most_named`.
    """
    at = f"scale('projection', [datum.{place['longitude'][:-2]}, datum.{place['latitude'][:-2]}])"
    labelled: alt.Chart = (
        sites.transform_calculate(pixel=at)
        .transform_filter("inrange(datum.pixel[0], [0, width]) && inrange(datum.pixel[1], [0, height])")
        .transform_window(turn="row_number()", sort=[alt.SortField("priority")])
        .transform_filter(f"datum.turn <= (most_named || {most})")
        .mark_text(
            align="left",
            dx=12,
            limit=190,
            clip=True,
            aria=False,
            fontSize=SMALL_TEXT,
            fontWeight=alt.ExprRef("datum.is_chosen ? 'bold' : 'normal'"),
            color=alt.ExprRef(f"datum.is_chosen ? '{INK}' : '#44566A'"),
        )
        .encode(text="label:N", **place)
        .properties(name="names")
    )
    return labelled


def scale_bar(dataset: str) -> list[alt.Chart]:
    miles = f"format(datum.span / {KM_PER_MILE}, ',.2~r')"
    bar = (
        data(dataset)
        .transform_aggregate(km="mean(km_per_unit)")
        .transform_calculate(per_pixel="(datum.km || 1) / geoScale('projection')")
        .transform_calculate(longest=f"{SCALE_PIXELS} * datum.per_pixel")
        .transform_calculate(power="pow(10, floor(log(datum.longest) / LN10))")
        .transform_calculate(
            span="datum.power * [1, 2, 2, 2, 5, 5, 5, 5, 5, 5][floor(datum.longest / datum.power) - 1]"
        )
        .transform_calculate(
            label=f"format(datum.span, ',~r') + (datum.km ? ' km (' + {miles} + ' mi)' : ' in units of x and y')"
        )
    )
    end, bar = "datum.span / datum.per_pixel", bar.encode(x=alt.value(0), y=alt.value(alt.ExprRef("height + 8")))
    return [
        bar.mark_rule(color=INK, strokeWidth=3, aria=False)
        .encode(x2=alt.value(alt.ExprRef(end)))
        .properties(name="scale_bar"),
        bar.mark_text(align="left", dx=alt.ExprRef(f"{end} + 6"), fontSize=SMALL_TEXT).encode(text="label:N"),
    ]


def projected(layers: list[alt.Chart], dataset: str, parameter: alt.Parameter) -> Any:
    # Left to itself the map would be fitted to every layer, and so drawn afresh at each change of the plan.
    whole = f"[data('outlines'), {{type: 'MultiLineString', coordinates: pluck(data('{dataset}'), 'corners')}}]"
    extent = alt.ExprRef(f"frame ? {{type: 'MultiPoint', coordinates: frame}} : {whole}")
    return (
        alt.layer(*ground(), *layers, *scale_bar(dataset))
        .project("identity", reflectY=True, fit=extent)
        .add_params(parameter, alt.param("frame", value=False), alt.param("most_named", value=0))
    )
