"""The paper's figures: how close each ranking comes to the optimum, and what that depends on."""

import altair as alt

from pyanalytics.reports.charts.style import (
    INK,
    METRIC_COLOURS,
    SMALL_TEXT,
    AnyChart,
    caveat_points,
    data,
    framed,
    lookup,
    metric_colour,
    share_axis,
    tip,
)

PERFORMANCE = "Boats inspected (% of the best possible)"
BUDGET = "Stations (% of full coverage)"
PREDICTORS = {
    "sites": ("network size", "Sites in the region"),
    "average_degree": ("average degree", "Average degree (routes per site)"),
}
REGION_LINES = "Each line is a region, at up to 25 budgets. A faint line has unproven optima."
SHARES = alt.Scale(domain=[0, 1.05], nice=False)
METRIC_LABELS = [*METRIC_COLOURS, "Random"]


def performance_boxes() -> AnyChart:
    title = "How close each ranking comes to the best plan"
    return _boxes(
        "performance",
        PERFORMANCE,
        title,
        "100% means that the ranking inspects as many boats as the optimum.",
    )


def accuracy_boxes() -> AnyChart:
    title = "How often each ranking picks the same sites"
    explanation = "The share of a region's sites that the ranking and the best plan treat alike."
    return _boxes("accuracy", "Sites treated alike (%)", title, explanation)


def _boxes(measure: str, axis_title: str, title: str, explanation: str) -> AnyChart:
    """Draw a box for each strategy. Slot 100i + m is metric m at level i, and slot 100i holds its name."""
    slot = alt.Y(
        "slot:O",
        title=None,
        axis=alt.Axis(labelExpr=lookup(["", *METRIC_LABELS], "datum.value % 100"), ticks=False, domain=False),
    )
    scale = alt.Scale(zero=measure == "performance", padding=26, nice=False)

    def x(field: str) -> alt.X:
        return alt.X(f"{field}:Q", scale=scale, **share_axis(axis_title))

    rows = data("results").transform_filter(f"isValid(datum.{measure}[0])")
    boxes = rows.transform_calculate(
        **{name: f"datum.{measure}_box[{at}]" for at, name in enumerate(["q1", "q2", "q3", "low", "high"])}
    ).encode(
        y=slot,
        tooltip=[
            tip("metric_label", "Ranking"),
            tip("information_label", "Information"),
            tip("q2", "Median", ".1%"),
            tip("q1", "Lower quartile", ".1%"),
            tip("q3", "Upper quartile", ".1%"),
            tip("mean_share_tied", "Chosen by ties", ".0%"),
        ],
    )
    points = (
        rows.transform_flatten(["region", measure, "caveat"])
        .transform_window(place="row_number()", groupby=["slot"])
        .transform_calculate(jitter="(datum.place * 0.618) % 1")
    )
    chart = alt.layer(
        boxes.mark_rule(color=INK, opacity=0.6).encode(x=x("low"), x2="high:Q"),
        boxes.mark_bar(size=13, stroke=INK, strokeWidth=0.7).encode(
            x=x("q1"),
            x2="q3:Q",
            color=metric_colour(),
            fillOpacity=alt.when("datum.decided_by_ties").then(alt.value(0.06)).otherwise(alt.value(0.4)),
            strokeDash=alt.when("datum.decided_by_ties").then(alt.value([3, 2])).otherwise(alt.value([1, 0])),
        ),
        caveat_points(points, 22).encode(
            x=x(measure),
            y=slot,
            yOffset=alt.YOffset("jitter:Q", scale=alt.Scale(domain=[-0.5, 1.5])),
            color=metric_colour(),
            tooltip=[tip("region", "Region"), tip(measure, axis_title, ".1%"), tip("note", "Note")],
        ),
        boxes.mark_tick(color=INK, thickness=2, size=15, opacity=1).encode(x=x("q2")),
        rows.transform_filter("datum.decided_by_ties")
        .mark_text(align="left", dx=2, fontSize=SMALL_TEXT, fontStyle="italic", color=INK)
        .encode(x=alt.value(0), y=slot, text=alt.value("ties")),
        rows.transform_aggregate(first="min(slot)", groupby=["information_label"])
        .transform_calculate(slot="datum.first - datum.first % 100")
        .mark_text(align="left", dx=-102, dy=2, fontSize=SMALL_TEXT, fontWeight="bold", color=INK)
        .encode(x=alt.value(0), y=slot, text="information_label:N"),
    )
    how = "Each point is a region. A box spans the middle half, with a bar at the median. Ties decided the dashed ones."
    return framed(chart, title, f"{explanation} {how}", 620)


def trend(predictor: str) -> AnyChart:
    name, axis_title = PREDICTORS[predictor]
    points = (
        data("results")
        .transform_flatten(["region", "performance", "caveat"])
        .transform_lookup("region", alt.LookupData(alt.NamedData("regions"), "region", [predictor]))
    )
    dots = caveat_points(points, 45).encode(
        x=alt.X(f"{predictor}:Q", title=axis_title),
        y=alt.Y("performance:Q", scale=SHARES, **share_axis(PERFORMANCE)),
        color=metric_colour(),
        tooltip=[
            tip("region", "Region"),
            tip(predictor, axis_title, ",.1~f"),
            tip("performance", "Share of the best", ".1%"),
            tip("note", "Note"),
        ],
    )
    explanation = "Each point is a region. Lines are quantile regressions, tested at the 95% level."
    return framed(alt.layer(dots, _quantile_lines(predictor)), f"Performance against {name}", explanation, 260)


def _quantile_lines(predictor: str) -> alt.Chart:
    lines: alt.Chart = (
        data("trends")
        .transform_filter(alt.datum.predictor == predictor)
        .transform_flatten(["x", "y"])
        .mark_line(color=INK, strokeWidth=2, clip=True)
        .encode(
            x="x:Q",
            y="y:Q",
            strokeDash=alt.StrokeDash(
                "line:N",
                scale=alt.Scale(range=[[1, 0], [6, 4]]),
                # With too few regions there is no line, and Vega gives an empty, untitled legend an endless height.
                title="Trends, where data allow",
                legend=alt.Legend(symbolStrokeColor=INK, symbolSize=400),
            ),
            tooltip=[tip("line", "Line"), tip("slope", "Slope")],
        )
    )
    return lines


def _region_curves(is_optimum: bool, axis_title: str) -> alt.Chart:
    curves: alt.Chart = (
        data("budget_curves")
        .transform_filter(f"{'!' if is_optimum else ''}isValid(datum.metric)")
        .transform_flatten(["region", "sites", "is_proven", "x", "y"])
        .transform_flatten(["x", "y"])
        .transform_calculate(note="datum.is_proven ? 'Optima proven' : 'Some optima unproven'")
        .mark_line(strokeWidth=1.2, point=alt.OverlayMarkDef(size=2, filled=False))
        .encode(
            x=alt.X("x:Q", **share_axis(BUDGET)),
            y=alt.Y("y:Q", scale=SHARES, **share_axis(axis_title)),
            detail="region:N",
            color=alt.Color(
                "sites:Q",
                scale=alt.Scale(scheme=alt.SchemeParams("viridis", extent=[0, 0.8]), type="log", reverse=True),
                legend=alt.Legend(
                    type="gradient",
                    title="Sites in the region",
                    direction="horizontal",
                    gradientLength=150,
                    format="d",
                    tickCount=3,
                ),
            ),
            opacity=alt.when("datum.is_proven").then(alt.value(0.75)).otherwise(alt.value(0.25)),
            tooltip=[
                tip("region", "Region"),
                tip("x", BUDGET, ".1%"),
                tip("y", axis_title, ".1%"),
                tip("note", "Note"),
            ],
        )
    )
    return curves


def optimum_by_budget() -> AnyChart:
    curves = _region_curves(True, "Infective boats inspected (%)")
    return framed(curves, "What the best plan inspects at each budget", REGION_LINES, 260)


def performance_by_budget() -> AnyChart:
    explanation = f"{REGION_LINES} Black lines are quantile regressions."
    chart = alt.layer(_region_curves(False, PERFORMANCE), _quantile_lines("relative_budget"))
    return framed(chart, "Performance against budget", explanation, 260)


def recalculation() -> AnyChart:
    diagonal = alt.Chart(alt.sequence(0, 2, as_="end")).mark_line(color="#9AA5AE", strokeWidth=1)
    points = caveat_points(data("recalculation").transform_flatten(["region", "initial", "recalculated", "caveat"]), 40)
    chart = alt.layer(
        points.encode(
            x=alt.X("initial:Q", **share_axis("Ranked once (% of the best possible)")),
            y=alt.Y("recalculated:Q", **share_axis("Recalculated (% of the best possible)")),
            color=metric_colour(alt.Legend(values=list(METRIC_COLOURS))),
            tooltip=[
                tip("region", "Region"),
                tip("metric_label", "Ranking"),
                tip("initial", "Ranked once", ".1%"),
                tip("recalculated", "Recalculated", ".1%"),
                tip("note", "Note"),
            ],
        ),
        diagonal.encode(x="end:Q", y="end:Q"),
    )
    explanation = "Each point is a region and a ranking. Above the line, scoring again after each site does better."
    return framed(chart, "Ranked once against recalculated", explanation, 300)
