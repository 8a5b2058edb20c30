"""The charts of a forecast. The parameter `year` is the one that the reader has chosen."""

from typing import Any

import altair as alt

from pyanalytics.reports.charts import maps
from pyanalytics.reports.charts.style import HEAT, INK, SMALL_TEXT, AnyChart, data, framed, tip

MOST_MAPPED = 500
MOST_NAMED = 8
MOST_NUMBERED = 25
OUTCOMES = {"Predicted": HEAT[1], "Observed": INK}
LIMIT = "This forecasts when a site is listed, which can be years after the species arrives."


def risk_map(has_skill: bool) -> AnyChart:
    """Shade the sites by their risk or, where the back-tests show no skill, by their rank alone."""
    place: dict[str, Any] = {"longitude": "east:Q", "latitude": "north:Q"}
    names = [tip("name", "Site"), tip("site_id", "Id"), tip("region", "Region")]
    sites = (
        data("risks")
        # The projection writes its pixels to x and y, so the coordinates need other names.
        .transform_flatten(["x", "y", "site_id", "name", "risks"], as_=["east", "north", "site_id", "name", "risks"])
        .transform_filter("isValid(datum.east) && isValid(datum.north)")
    )
    # The scales end at the last year's highest risk, so that a colour means the same in every year.
    ends: dict[str, Any] = {"domainMin": 0, "domainMax": alt.ExprRef("extent(pluck(data('risks'), 'highest'))[1]")}
    legend = alt.Legend(title="Chance of being listed", direction="horizontal", gradientLength=180, format=".2~p")
    largest = "length(data('risks')) > 20 ? 90 : 220"
    listed = (
        sites.transform_filter("!datum.risks")
        .transform_calculate(status="'Already listed'")
        .mark_point(size=22, stroke=INK, strokeWidth=1, opacity=0.7, clip=True)
        .encode(shape=alt.Shape("status:N", scale=alt.Scale(range=["triangle-up"]), title=None), tooltip=names, **place)
    )
    ranked = (
        sites.transform_filter("datum.risks")
        .transform_calculate(risk="datum.risks[year - datum.first_year]")
        .transform_window(rank="row_number()", sort=[alt.SortField("risk", "descending")])
    )
    if has_skill:
        measure, shown = "risk:Q", tip("risk", "Chance of being listed", ".2~p")
    else:
        measure, shown, ends = "rank:Q", tip("rank", "Place in the order", "d"), {"type": "log", "reverse": True}
        legend = alt.Legend(title="Place in the order", type="gradient", direction="horizontal", values=[1, 10, 100])
    at_risk = (
        ranked.transform_filter(f"datum.rank <= {MOST_MAPPED}")
        .mark_circle(opacity=0.9, stroke="#8A5A1E", strokeWidth=0.3, clip=True)
        .encode(
            fill=alt.Fill(measure, scale=alt.Scale(range=HEAT, **ends), legend=legend),
            size=alt.Size(measure, scale=alt.Scale(range=[10, alt.ExprRef(largest)], **ends), legend=None),
            order=alt.Order("rank:Q", sort="descending"),
            tooltip=[*names, shown],
            **place,
        )
    )
    first = ranked.transform_filter(f"datum.rank <= (frame ? {MOST_MAPPED} : {MOST_NUMBERED})").transform_calculate(
        label="datum.rank + ' ' + datum.name", priority="datum.rank", is_chosen="datum.rank <= 10"
    )
    layers = [listed, at_risk, maps.names(first, MOST_NAMED, **place)]
    chart = maps.projected(layers, "risks", alt.param("year", value=0)).resolve_legend(size="independent")
    explanation = f"Circles are the sites most at risk, up to {MOST_MAPPED}, numbered as in the list. {LIMIT}"
    return framed(chart, "Which lakes are next", explanation, 500)


def predicted_against_observed() -> AnyChart:
    bands = (
        data("calibration")
        .transform_calculate(
            Predicted="datum.expected",
            Observed="datum.observed",
            label="datum.band + '|' + format(datum.candidates, ',d') + (datum.candidates == 1 ? ' site' : ' sites')",
        )
        .transform_fold(list(OUTCOMES), as_=["outcome", "listings"])
        .encode(
            x=alt.X("listings:Q", title="New listings", axis=alt.Axis(tickCount=5)),
            y=alt.Y(
                "label:N",
                sort=alt.EncodingSortField("band_low", op="min", order="descending"),
                title="Chance that the forecast gave",
                axis=alt.Axis(labelExpr="split(datum.label, '|')", labelOffset=-6, ticks=False, labelPadding=6),
            ),
            yOffset=alt.YOffset("outcome:N", sort=list(OUTCOMES)),
            tooltip=[tip("expected", "Listings predicted", ",.1f"), tip("observed", "Listings observed", ",d")],
        )
    )
    colours = alt.Scale(domain=list(OUTCOMES), range=list(OUTCOMES.values()))
    legend = alt.Legend(title=None, direction="horizontal")
    chart = alt.layer(
        bands.mark_bar().encode(fill=alt.Fill("outcome:N", scale=colours, legend=legend)),
        bands.mark_text(align="left", dx=4, fontSize=SMALL_TEXT, color=INK).encode(
            text=alt.Text("listings:Q", format=",.1~f")
        ),
        data("calibration")
        .transform_aggregate(groupby=["origin_year", "end_year"])
        .transform_calculate(span="'Made as of ' + datum.origin_year + ', checked to ' + datum.end_year")
        .mark_text(align="left", baseline="bottom", dy=-4, fontSize=SMALL_TEXT, color=INK)
        .encode(x=alt.value(0), y=alt.value(0), text="span:N"),
    )
    explanation = (
        "The forecast was made again as of an earlier year, for all regions, and the sites grouped by the chance that "
        "it gave them. Bars of like length mean that it was right."
    )
    return framed(chart, "Predicted against observed", explanation, 280)
