"""The charts of one region. The parameter `stations` is the number that the reader has chosen."""

import json
from typing import Any

import altair as alt

from pyanalytics.charts.style import COLOURS, INFESTED, INK, UNINFESTED, AnyChart, data, framed, lookup, tip

SITE_FIELDS = ["site_id", "name", "x", "y", "traffic", "seen", "infested", "today", "runs"]
STATUSES = ["Not infested", "Infested", "Status unknown"]
RINGS = ["Best stations", "Today's stations"]
SITE_TIPS = [
    tip("name", "Site"),
    tip("site_id", "Id"),
    tip("status", "Status"),
    tip("traffic", "All boats", ",.0f"),
    tip("seen_text", "Infective boats"),
]
MOST_BARS = 30


def _sites() -> alt.Chart:
    return (
        data("sites")
        .transform_flatten([*SITE_FIELDS])
        .transform_calculate(
            status=lookup(STATUSES, "datum.infested"),
            colour=lookup([UNINFESTED, INFESTED, UNINFESTED], "datum.infested"),
            seen_text="isValid(datum.seen) && datum.infested < 2 ? format(datum.seen, ',.1~f') : 'not counted'",
        )
    )


def _chosen(sites: alt.Chart) -> alt.Chart:
    return sites.transform_flatten(["runs"], as_=["run"]).transform_filter(
        "datum.run[0] <= stations && stations <= datum.run[1]"
    )


def _status_fill() -> alt.Fill:
    return alt.Fill("status:N", scale=alt.Scale(range={"field": "colour"}), title="Site")


def site_map() -> AnyChart:
    place: dict[str, Any] = {"longitude": "x:Q", "latitude": "y:Q"}
    sites = _sites().transform_filter("isValid(datum.x) && isValid(datum.y)")
    has_today = "indexof(data('sites')[0].today, 1) >= 0"
    rings = alt.Legend(values=alt.ExprRef(f"slice({json.dumps(RINGS)}, 0, {has_today} ? 2 : 1)"), title="Stations")
    marker = {
        "shape": alt.Shape("ring:N", scale=alt.Scale(domain=RINGS, range=["circle", "square"]), legend=rings),
        "tooltip": SITE_TIPS,
        **place,
    }
    layers = [
        data("outlines").mark_geoshape(fill="#F4F6F7", stroke="#C5CDD3"),
        data("sites")
        .transform_flatten(["corner_x", "corner_y"])
        .mark_point(opacity=0, aria=False)
        .encode(longitude="corner_x:Q", latitude="corner_y:Q"),
        data("routes")
        .mark_rule(color=INFESTED, opacity=0.45, strokeCap="round")
        .encode(
            longitude2="x2:Q",
            latitude2="y2:Q",
            strokeWidth=alt.StrokeWidth("boats:Q", scale=alt.Scale(range=[0.8, 5]), legend=None),
            tooltip=[
                tip("origin", "From"),
                tip("destination", "To"),
                tip("boats", "Infective boats", ",.1~f"),
            ],
            **place,
        ),
        sites.mark_circle(opacity=0.85, stroke="white", strokeWidth=0.4).encode(
            size=alt.Size(
                "traffic:Q",
                scale=alt.Scale(range=[12, 420]),
                legend=alt.Legend(title="All boats", tickCount=2, format=",.0f", symbolFillColor=UNINFESTED),
            ),
            fill=_status_fill(),
            tooltip=SITE_TIPS,
            **place,
        ),
        sites.transform_filter("datum.today")
        .transform_calculate(ring=lookup(RINGS, "1"))
        .mark_point(size=90, stroke=INK, strokeWidth=0.8, opacity=0.7)
        .encode(**marker),
        _chosen(sites)
        .transform_calculate(ring=lookup(RINGS, "0"))
        .mark_point(size=330, stroke="black", strokeWidth=2.2, opacity=1)
        .encode(**marker),
        _chosen(sites)
        .transform_window(place="row_number()", sort=[alt.SortField("seen", "descending")])
        .transform_filter("datum.place <= 30")
        .mark_text(dx=12, dy=-11, fontSize=12, fontWeight="bold", color="black")
        .encode(text="place:Q", **place),
    ]
    chart = alt.layer(*layers).project("identity", reflectY=True).add_params(alt.param("stations", value=1))
    explanation = "Rings are the best stations, numbered as in the list. Lines are the heaviest infective routes."
    return framed(chart, "Where the stations go", explanation, 440)


def site_bars() -> AnyChart:
    """Stand in for the map where sites have no coordinates."""
    sites = (
        _sites()
        .transform_calculate(
            label="datum.name == datum.site_id ? datum.name : datum.name + ' (' + datum.site_id + ')'",
            boats="datum.infested == 2 ? datum.traffic : datum.seen",
        )
        .transform_filter("isValid(datum.boats)")
        .transform_window(place="row_number()", sort=[alt.SortField("boats", "descending")])
        .transform_filter(f"datum.place <= {MOST_BARS}")
        .encode(
            x=alt.X("boats:Q", title="Boats that start or end at the site"),
            y=alt.Y(
                "label:N",
                sort=alt.EncodingSortField("place", op="min"),
                title="Site",
                axis=alt.Axis(labelLimit=130),
            ),
            tooltip=SITE_TIPS,
        )
    )
    chart = alt.layer(
        sites.mark_bar().encode(fill=_status_fill()),
        _chosen(sites).mark_bar(filled=False, stroke="black", strokeWidth=2),
    ).add_params(alt.param("stations", value=1))
    explanation = (
        f"The {MOST_BARS} sites with the most infective boats (all boats, if infestation is unknown). "
        "Outlined bars are the best stations."
    )
    return framed(chart, "The busiest sites", explanation, alt.Step(17))


def inspection_curve() -> AnyChart:
    lines = (
        data("curves")
        .transform_calculate(
            label="datum.series + (datum.is_tied ? ' (decided by ties)' : '')",
            stations="datum.stations || sequence(1, length(datum.boats) + 1)",
        )
        .transform_flatten(["stations", "boats"])
        .transform_filter("datum.stations <= max(20, 3 * stations)")
        .encode(
            x=alt.X("stations:Q", title="Number of stations", axis=alt.Axis(tickMinStep=1, format="d")),
            y=alt.Y("boats:Q", title="Infective boats inspected"),
            color=alt.Color(
                "series:N",
                scale=alt.Scale(domain=list(COLOURS), range=list(COLOURS.values())),
                legend=alt.Legend(
                    values=alt.ExprRef("pluck(data('curves'), 'series')"),
                    title=None,
                    symbolOpacity=1,
                    orient="top",
                    direction="horizontal",
                ),
            ),
            tooltip=[
                tip("label", "Plan"),
                tip("stations", "Stations", "d"),
                tip("boats", "Boats inspected", ",.0f"),
            ],
        )
    )
    chart = alt.layer(
        lines.mark_line(strokeWidth=2).encode(
            strokeDash=alt.StrokeDash("is_tied:N", scale=alt.Scale(domain=[False, True]), legend=None)
        ),
        lines.mark_circle(size=120, opacity=0),
        data("curves")
        .transform_aggregate(curves="count()")
        .transform_calculate(chosen="stations")
        .mark_rule(color=INK, strokeDash=[2, 3])
        .encode(x="chosen:Q"),
    ).add_params(alt.param("stations", value=1))
    explanation = (
        "The best plan, the plan that a simple ranking gives, and stations placed at random. "
        "The dotted line is the chosen number. A dashed curve was decided by ties."
    )
    return framed(chart, "What more stations would inspect", explanation, 260)
