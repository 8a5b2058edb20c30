"""The charts of one region.

The parameter `plan` has the stations' `sites` in the order of the list, those that are `uncertain`, whether it
`is_best` as stored or `in_hours`, and the `boats` that it inspects and the `hours` that it takes.
"""

from typing import Any

import altair as alt

from pyanalytics.reports.charts import maps
from pyanalytics.reports.charts.style import (
    COLOURS,
    INFESTED,
    INK,
    SMALL_TEXT,
    UNINFESTED,
    AnyChart,
    data,
    framed,
    lookup,
    share_axis,
    tip,
)

SITE_FIELDS = ["site_id", "name", "x", "y", "traffic", "seen", "infested", "today", "size_rank", "is_moved"]
STATUSES = ["Not infested", "Infested", "Status unknown"]
RINGS = {
    "Best stations": "circle",
    "Sites with inspectors": "circle",
    "This plan's stations": "circle",
    "Uncertain stations": "diamond",
    "Today's stations": "square",
}
BEST, STAFFED, OTHER, UNCERTAIN, TODAY = (lookup(list(RINGS), str(at)) for at in range(len(RINGS)))
IS_UNCERTAIN = "indexof(plan.uncertain, datum.site_id) >= 0"
PLAN = alt.param("plan", value={"sites": [], "uncertain": [], "is_best": True, "boats": 0, "hours": 0})
SITE_TIPS = [
    tip("name", "Site"),
    tip("site_id", "Id"),
    tip("status", "Status"),
    tip("traffic", "All boats", ",.3r"),
    tip("seen_text", "Infective boats"),
]
MOST_BARS = 30
MOST_NAMED = 8
LARGEST_NAMED = 12


def _sites() -> alt.Chart:
    return (
        data("sites")
        .transform_flatten([*SITE_FIELDS])
        .transform_calculate(
            status=lookup(STATUSES, "datum.infested"),
            colour=lookup([UNINFESTED, INFESTED, UNINFESTED], "datum.infested"),
            seen_text="isValid(datum.seen) && datum.infested < 2 ? format(datum.seen, ',.3~r') : 'not counted'",
        )
    )


def _chosen(sites: alt.Chart) -> alt.Chart:
    return sites.transform_filter("indexof(plan.sites, datum.site_id) >= 0")


def _status_fill() -> alt.Fill:
    return alt.Fill("status:N", scale=alt.Scale(range={"field": "colour"}), title=None)


def site_map() -> AnyChart:
    place: dict[str, Any] = {"longitude": "x:Q", "latitude": "y:Q"}
    sites = _sites().transform_filter("isValid(datum.x) && isValid(datum.y)")
    has_today = "indexof(data('sites')[0].today, 1) >= 0"
    ring = f"plan.in_hours ? {STAFFED} : plan.is_best ? {BEST} : {OTHER}"
    in_use = f"slice([{UNCERTAIN}, {ring}, {TODAY}], length(plan.uncertain) ? 0 : 1, {has_today} ? 3 : 2)"
    rings = alt.Legend(values=alt.ExprRef(in_use), title=None)
    ring_size = "length(plan.sites) > 20 && !frame ? 150 : 300"
    marker = {
        "shape": alt.Shape("ring:N", scale=alt.Scale(domain=list(RINGS), range=list(RINGS.values())), legend=rings),
        "tooltip": SITE_TIPS,
        **place,
    }
    heaviest = "[0, extent(pluck(data('routes'), 'boats'))[1] || 1]"
    layers = [
        data("routes")
        .mark_rule(color=INFESTED, opacity=0.45, strokeCap="round", clip=True)
        .encode(
            longitude2="x2:Q",
            latitude2="y2:Q",
            strokeWidth=alt.StrokeWidth(
                "boats:Q", scale=alt.Scale(range=[0.8, 5], domain=alt.ExprRef(heaviest)), legend=None
            ),
            tooltip=[
                tip("origin", "From"),
                tip("destination", "To"),
                tip("boats", "Infective boats", ",.3~r"),
            ],
            **place,
        ),
        sites.mark_circle(opacity=0.85, stroke="white", strokeWidth=0.4, clip=True)
        .properties(name="sites")
        .encode(
            size=alt.Size(
                "traffic:Q",
                scale=alt.Scale(range=[18, 260]),
                legend=None,
            ),
            fill=_status_fill(),
            tooltip=SITE_TIPS,
            **place,
        ),
        sites.transform_filter("datum.today")
        .transform_calculate(ring=TODAY)
        .mark_point(size=90, stroke=INK, strokeWidth=0.8, opacity=0.7, clip=True)
        .encode(**marker),
        _chosen(sites)
        .transform_calculate(ring=f"{IS_UNCERTAIN} ? {UNCERTAIN} : {ring}")
        .mark_point(size=alt.ExprRef(ring_size), stroke="black", strokeWidth=1.8, opacity=1, clip=True)
        .properties(name="rings")
        .encode(**marker),
        maps.names(
            sites.transform_calculate(place="indexof(plan.sites, datum.site_id) + 1")
            .transform_filter(f"datum.place || datum.size_rank <= {LARGEST_NAMED} || datum.is_moved || frame")
            .transform_calculate(
                is_chosen="datum.place > 0",
                label="datum.place ? datum.place + ' ' + datum.name : (datum.is_moved ? 'Far off: ' : '') + datum.name",
                # The first 15 stations, then the largest lakes among the other stations, and then the other lakes.
                priority=f"datum.place || datum.size_rank + (datum.size_rank <= {LARGEST_NAMED} ? 15 : 1e6)",
            ),
            MOST_NAMED,
            **place,
        ),
    ]
    explanation = "Larger dots are busier. Any lines are top infective routes."
    return framed(maps.projected(layers, "sites", PLAN), "Where to inspect", explanation, 600)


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
        sites.mark_bar().properties(name="sites").encode(fill=_status_fill()),
        _chosen(sites)
        .mark_bar(filled=False, stroke="black", strokeWidth=2)
        .encode(strokeDash=alt.when(IS_UNCERTAIN).then(alt.value([4, 3])).otherwise(alt.value([1, 0]))),
    ).add_params(PLAN)
    explanation = (
        f"The {MOST_BARS} sites with the most infective boats (all boats, if infestation is unknown). "
        "Outlined bars are the stations, dashed if they are uncertain."
    )
    return framed(chart, "The busiest sites", explanation, alt.Step(17))


def inspection_curve() -> AnyChart:
    lines = (
        data("curves")
        .transform_calculate(
            label="datum.series + (datum.is_tied ? ' (decided by ties)' : '')",
            stations="datum.stations || sequence(1, length(datum.step) + 1)",
        )
        .transform_flatten(["stations", "step"])
        .transform_window(units="sum(step)", groupby=["series"], sort=[alt.SortField("stations")])
        .transform_calculate(share="datum.units * datum.unit / datum.total")
        .transform_filter("datum.stations <= max(20, 3 * length(plan.sites))")
        .encode(
            x=alt.X("stations:Q", title="Number of stations", axis=alt.Axis(tickMinStep=1, format="d")),
            y=alt.Y("share:Q", **share_axis("Infective boats inspected")),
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
                tip("share", "Inspected", ".1%"),
            ],
        )
    )
    plan = (
        data("curves")
        .transform_aggregate(total="max(total)")
        .transform_calculate(chosen="length(plan.sites)", share="plan.boats / datum.total")
        .encode(x="chosen:Q")
    )
    tried = plan.encode(y="share:Q")
    chart = alt.layer(
        lines.mark_line(strokeWidth=2).encode(
            strokeDash=alt.StrokeDash("is_tied:N", scale=alt.Scale(domain=[False, True]), legend=None)
        ),
        lines.mark_circle(size=120, opacity=0),
        plan.mark_rule(color=INK, strokeDash=[2, 3]),
        tried.mark_circle(size=90, color=INFESTED, opacity=alt.ExprRef("plan.is_best ? 0 : 1")),
        tried.mark_text(
            align="left",
            dx=8,
            dy=8,
            color=INFESTED,
            fontWeight="bold",
            text=alt.ExprRef("plan.is_best ? '' : 'This plan'"),
            fontSize=SMALL_TEXT,
        ),
    ).add_params(PLAN)
    explanation = (
        "The best plan, the plan that a simple ranking gives, and stations placed at random. "
        "The dotted line is the chosen number. A dashed curve was decided by ties."
    )
    return framed(chart, "What more stations would inspect", explanation, 260)


def hours_curve() -> AnyChart:
    place: dict[str, Any] = {
        "x": alt.X("hours:Q", title="Inspector hours", scale=alt.Scale(zero=True), axis=alt.Axis(tickCount=5)),
        "y": alt.Y("share:Q", **share_axis("Share of the boats inspected")),
        "tooltip": [tip("hours", "Hours", ",.0f"), tip("share", "Inspected", ".0%")],
    }
    line = data("hours_curves").mark_line(color=INK, point=alt.OverlayMarkDef(color=INK)).encode(**place)
    marked = (
        data("hours_curves")
        .transform_aggregate(total="max(total)", hours_today="max(hours_today)", share_today="max(share_today)")
        .transform_calculate(
            label="['This roster', 'Last season']",
            hours="[plan.hours, datum.hours_today]",
            share="[plan.boats / datum.total, datum.share_today]",
            side="[-1, 1]",
        )
        .transform_flatten(["label", "hours", "share", "side"])
        .transform_filter("isValid(datum.hours)")
        .encode(color=alt.Color("side:N", scale=alt.Scale(range=["#B34700", "#005A8D"]), legend=None), **place)
    )
    shift, align = alt.ExprRef("9 * datum.side"), alt.ExprRef("datum.side < 0 ? 'right' : 'left'")
    words = marked.mark_text(align=align, dx=shift, dy=shift, fontSize=SMALL_TEXT, fontWeight="bold")
    layers = [line, marked.mark_circle(size=130, opacity=1), words.encode(text="label:N")]
    explanation = "Each point on the line is the best roster found for those hours."
    return framed(alt.layer(*layers).add_params(PLAN), "What more hours would inspect", explanation, 240)
