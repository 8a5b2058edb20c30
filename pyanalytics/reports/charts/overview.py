"""All regions at once, shaded by one of their numbers."""

import altair as alt

from pyanalytics.reports.charts.style import HEAT, INK, AnyChart, data, framed, tip

TITLES = {
    "infective_boats": ("Infective boats arriving in each region", "Infective boats"),
    "sites": ("Number of sites in each region", "Sites"),
    "missed_today": ("Infective boats that today's stations miss", "Infective boats missed"),
}
NO_VALUE = "#E3E6E8"
MOST_BARS = 40
MOST_NAMED = 25


def overview(shade: str, layout: str) -> AnyChart:
    """Draw the regions as `shapes`, as their sites' `points`, or with no coordinates as `bars`."""
    title, unit = TITLES[shade]
    tips = [tip("label", "Region"), tip("shown", unit)]
    shown = f"isValid(datum.{shade}) ? format(datum.{shade}, ',.0f') : 'no value'"
    legend = alt.Legend(title=unit, direction="horizontal", gradientLength=220, format=",.0f")
    shading = alt.Color(f"{shade}:Q", scale=alt.Scale(range=HEAT, zero=True), legend=legend)
    colour = alt.when(f"!isValid(datum.{shade})").then(alt.value(NO_VALUE)).otherwise(shading)
    values = alt.LookupData(alt.NamedData("regions"), "region", [shade])
    if layout == "bars":
        bars = (
            data("regions")
            .transform_window(place="row_number()", sort=[alt.SortField(shade, "descending")])
            .transform_filter(f"datum.place <= {MOST_BARS}")
            .transform_calculate(label="datum.region", shown=shown)
            .mark_bar(color="#B36200")
            .encode(
                x=alt.X(f"{shade}:Q", title=unit),
                y=alt.Y("region:N", sort="-x", title="Region"),
                tooltip=tips,
            )
        )
        return framed(bars, title, f"The {MOST_BARS} highest. The sites have no coordinates for a map.", alt.Step(17))
    if layout == "shapes":
        marks = data("shapes").mark_geoshape(stroke="white", strokeWidth=0.6, invalid="show")
        explanation = "Grey regions have no value."
    else:
        marks = (
            data("points")
            # The projection writes its pixels to x and y, so the coordinates need other names.
            .transform_flatten(["x", "y"], as_=["east", "north"])
            .transform_joinaggregate(count="count()")
            .transform_calculate(label="datum.region")
            .mark_circle(opacity=0.9, invalid="show", size=alt.ExprRef("clamp(40000 / datum.count, 8, 50)"))
            .encode(longitude="east:Q", latitude="north:Q")
        )
        explanation = "Each point is a site (a sample, past 10,000), shaded by its region. Grey ones have no value."
    shaded = marks.transform_lookup("region", values).transform_calculate(shown=shown)
    chart = alt.layer(shaded.encode(color=colour, tooltip=tips), *(_names() if layout == "shapes" else []))
    return framed(chart.project("identity", reflectY=True), title, explanation, 480)


def _names() -> list[alt.Chart]:
    labelled = (
        data("shapes")
        .transform_filter(f"isValid(datum.region) && length(data('shapes')) <= {MOST_NAMED}")
        .transform_calculate(east="datum.middle[0]", north="datum.middle[1]")
        .encode(longitude="east:Q", latitude="north:Q", text="label:N")
    )
    # A white edge parts each name from the shading beneath.
    edge = labelled.mark_text(fontSize=13, fontWeight="bold", stroke="white", strokeWidth=3, strokeJoin="round")
    return [edge, labelled.mark_text(fontSize=13, fontWeight="bold", color=INK)]
