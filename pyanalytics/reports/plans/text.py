"""A plan for people to read, in a terminal or a notebook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pyanalytics.errors import counted, roughly
from pyanalytics.planning.provenance import ESTIMATED
from pyanalytics.planning.results import Plan
from pyanalytics.reports.blocks import Block, Figure, Grid, as_html, as_text
from pyanalytics.reports.plans.grid import by_ramp, by_shift, roster_grid
from pyanalytics.reports.plans.verdict import headline, money, title, verdict

# With more shifts than this, a grid is wider than a terminal.
MOST_SHIFTS = 6
DROPPED_RAMPS_NAMED = 8
WITHOUT = ("boats_lost_without", "weighted_lost_without", "extra_cost_without")


class ReadablePlan(Plan):
    """A plan that prints as sentences and tables, and shows as them in a notebook."""

    def __str__(self) -> str:
        return as_text(blocks_of(self))

    def _repr_html_(self) -> str:
        return as_html(blocks_of(self))


def readable(plan: Plan) -> ReadablePlan:
    return replace(ReadablePlan(**vars(plan)), alternatives=tuple(map(readable, plan.alternatives)))


def blocks_of(plan: Plan) -> list[Block]:
    blocks: list[Block] = [[title(plan), *headline(plan)], *_tables(plan)]
    for number, other in enumerate(plan.alternatives, start=1):
        blocks += [f"Alternative {number}: {verdict(other, 'the best that differs')} {_change(other, plan)}"]
        blocks += _tables(other)
    if plan.curve:
        blocks.append(_curve(plan))
    # The verdict has said that one already.
    notes = [note for note in plan.notes if note != ESTIMATED]
    return [*blocks, notes] if notes else blocks


def _change(other: Plan, best: Plan) -> str:
    lost = other.boats_lost or 0.0
    unit = "cost" if best.has_costs else "stations" if best.hours is None else "hours"
    boats = counted(roughly(abs(lost)) if best.is_estimated else abs(lost), "boat")
    return f"{'Loses' if lost >= 0 else 'Gains'} {boats}; {unit} {other.extra_cost:+,.15g}."


def _tables(plan: Plan) -> Iterator[Grid]:
    if not plan.sites:
        return
    hidden = {"latitude", "longitude", *["region"] * (len(plan.regions) == 1)}
    hidden |= set() if plan.has_costs else {"cost", "extra_cost_without"}
    sites = [vars(site) | {"locked_in": "yes" if site.locked_in else None} for site in plan.sites]
    if not plan.roster:
        yield _listing(plan, sites, hidden)
        return
    if plan.changes and len(plan.shifts) <= MOST_SHIFTS:
        yield _grid(plan)
    else:
        yield from _lines(plan, hidden)
    if explained := [site for site in sites if site["boats_lost_without"] is not None]:
        rows = [{name: site[name] for name in ("site_id", "name", "hours", *WITHOUT)} for site in explained]
        yield _listing(plan, rows, hidden, "What the best roster loses if a site is ruled out")


def _grid(plan: Plan) -> Grid:
    """Show inspectors by ramp and shift, in as few columns as say it all."""
    ramps = by_ramp(plan, DROPPED_RAMPS_NAMED)
    named = {(row.site_id, row.name) for row in ramps if row.site_id}
    do_names_suffice = len({name for _, name in named if name}) == len(named)
    are_all_measured = all(line.has_records for line in plan.roster)
    for row in ramps:
        # Records often repeat a lake's name at the end of its ramps'.
        row.ramp = row.ramp and row.ramp.removesuffix(" " + (row.name or "").partition(" ")[0])
    labels = [*["site_id"] * (not do_names_suffice), "name", "ramp"]
    totals = ["hours", "last_season", "change", "boats", *["records"] * (not are_all_measured)]
    grid, rows = roster_grid(plan, ramps, labels, totals), []
    by_column = [header if header in ("change", "boats") else "hours" for header in grid.headers]
    for cells in grid.rows:
        kinds = ["change"] * len(cells) if "Change" in cells[:2] else by_column
        rows.append([_figure(plan, kind, cell, kind != "boats") for kind, cell in zip(kinds, cells, strict=True)])
    title = "Inspectors on each shift." + " Every line rests on records." * are_all_measured
    return Grid(grid.headers, rows, title=title, is_narrow=True)


def _lines(plan: Plan, hidden: set[str]) -> Iterator[Grid]:
    """List a roster line by line and, where there was a last season, the hours that move."""
    locked = {site.site_id for site in plan.sites if site.locked_in}
    has_records = any(line.has_records for line in plan.roster)
    lines = [
        {"site_id": line.site_id, "name": line.name, "ramp": None}
        | vars(line)
        | {"ramp": line.ramp_name or line.ramp, "locked_in": "yes" if line.site_id in locked else None}
        | {"has_records": ("yes" if line.has_records else "no") if has_records else None}
        for line in plan.roster
    ]
    yield _listing(plan, lines, hidden | {"ramp_name"})
    moves = {"Hours by ramp": by_ramp(plan, DROPPED_RAMPS_NAMED), "Hours by shift": list(by_shift(plan))}
    for heading, rows in moves.items():
        if any(row.last_season for row in rows):
            cells = [vars(row) | {"change": row.change} for row in rows]
            yield _listing(plan, cells, {"inspectors", "boats", "records"}, heading)


def _curve(plan: Plan) -> Grid:
    wage = plan.cost / plan.hours if plan.has_costs and plan.hours else None
    points = []
    for point in plan.curve:
        hours = float(round(point.hours)) if point.hours > 100 else point.hours
        cost = wage and float(round(wage * point.hours))
        points.append({"hours": hours, "cost": cost} | vars(replace(point, hours=hours)))
    title = "What other budgets inspect. A greedy roster may fall a little short of the best."
    return _listing(plan, points, set(), title)


def _listing(plan: Plan, rows: Sequence[Mapping[str, Any]], hidden: set[str], title: str = "") -> Grid:
    """Leave out the columns that are hidden or empty."""
    headers = [name for name in rows[0] if name not in hidden and any(row[name] is not None for row in rows)]
    is_whole = {name: not any(isinstance(row[name], float) and row[name] % 1 for row in rows) for name in headers}
    cells = [[_figure(plan, name, row[name], is_whole[name]) for name in headers] for row in rows]
    return Grid([name.replace("_", " ") for name in headers], cells, title=title)


def _figure(plan: Plan, name: str, value: Any, is_whole: bool) -> Any:
    """Show a number as closely as we know it."""
    if not isinstance(value, float):
        return value
    if "share" in name:
        return Figure(f"{value:.0%}" if plan.is_estimated else f"{value:.1%}")
    if "cost" in name:
        return Figure(money(value))
    if name in ("change", "last_season"):
        return Figure(format(round(value), "+," if name == "change" else ","))
    if plan.is_estimated and name != "hours":
        return Figure(f"{roughly(value):,.15g}")
    return Figure(f"{value:,.0f}" if is_whole else f"{value:,.1f}")
