"""The measured season: how busy each hour was, with the hours that were staffed laid over it."""

from typing import Any

import altair as alt

from pyanalytics.reports.charts.style import INK, AnyChart, data, framed, tip

BUSYNESS = ["#FFF8EA", "#F6C76B", "#D97B0D"]
WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
EXPLANATION = (
    "Colour is the fitted rate at a mean ramp, over all the ramps with records. "
    "Dots are the hours that were staffed, so a dark cell with a small dot or none is a busy time that was missed."
)


def by_weekday() -> AnyChart:
    x = alt.X("weekday:O", sort=WEEKDAYS, title=None, axis=alt.Axis(labelAngle=0, orient="top"))
    return framed(_heat_map("weekday", x, 260), "Boats per hour through the week", EXPLANATION, 320)


def by_date() -> AnyChart:
    # A month is named at its first day, and the first month at the season's, if a few weeks of it are left.
    months = (
        "utcdate(toDate(datum.value)) == 1 || (datum.index == 0 && utcdate(toDate(datum.value)) < 18)"
        " ? utcFormat(toDate(datum.value), '%b') : ''"
    )
    axis = alt.Axis(labelExpr=months, labelAngle=0, labelAlign="left", labelOverlap=False, ticks=False, orient="top")
    x = alt.X("day:O", title=None, axis=axis)
    largest = alt.ExprRef("min(pow(0.8 * width / data('season')[0].days, 2), 200)")
    return framed(_heat_map("day", x, largest), "Boats per hour on each day of the season", EXPLANATION, 280)


def _heat_map(column: str, x: alt.X, largest_dot: Any) -> Any:
    def cells(dataset: str, measure: str, summary: str) -> alt.Chart:
        chart: alt.Chart = (
            data(dataset)
            .transform_flatten(["date", "hour", measure])
            .transform_calculate(day="datum.date", weekday="utcFormat(toDate(datum.date), '%a')")
            .transform_aggregate(amount=f"{summary}({measure})", groupby=[column, "hour"])
            .encode(x=x, y=alt.Y("hour:O", title=None, axis=alt.Axis(labelExpr="datum.value + ':00'", ticks=False)))
        )
        return chart

    when = [tip(column, "Day"), tip("hour", "Hour")]
    legend = alt.Legend(title="Boats per hour", direction="horizontal", gradientLength=140, tickCount=4)
    return alt.layer(
        cells("season", "boats_per_hour", "mean")
        .mark_rect(aria=False)
        .encode(
            fill=alt.Fill("amount:Q", scale=alt.Scale(range=BUSYNESS, zero=True), legend=legend),
            tooltip=[*when, tip("amount", "Boats per hour", ".1f")],
        ),
        cells("staffed", "hours_staffed", "sum")
        .mark_circle(color=INK, opacity=0.85, aria=False)
        .encode(
            size=alt.Size(
                "amount:Q",
                scale=alt.Scale(range=[0, largest_dot]),
                legend=alt.Legend(title="Hours staffed", direction="horizontal", tickCount=2),
            ),
            tooltip=[*when, tip("amount", "Hours staffed", ",.1~f")],
        ),
    ).resolve_legend(size="independent")
