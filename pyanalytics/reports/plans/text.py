"""A plan for people to read, in a terminal or a notebook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from pyanalytics.errors import counted
from pyanalytics.planning.results import Plan
from pyanalytics.reports.blocks import Block, Grid, as_html, as_text

REGIONS_NAMED = 4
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
    area = ", ".join(plan.regions) if len(plan.regions) <= REGIONS_NAMED else counted(len(plan.regions), "region")
    blocks: list[Block] = [[f"{area}; species: {', '.join(plan.species)}", _verdict(plan, "best")], *_tables(plan)]
    for number, other in enumerate(plan.alternatives, start=1):
        title = f"Alternative {number}: {_verdict(other, 'the best that differs')} {_change(other, plan)}"
        blocks += list(_tables(other, title)) or [title]
    if plan.curve:
        points = [vars(point) for point in plan.curve]
        blocks.append(_grid(points, "Boats inspected against hours. A greedy point may fall short of the best."))
    return [*blocks, plan.notes] if plan.notes else blocks


def _verdict(plan: Plan, best: str) -> str:
    proofs = {"optimal": f"Proven {best}.", "ranking": "By ranking, so perhaps not the best."}
    if plan.is_estimated:
        proofs["optimal"] = f"{best.capitalize()} for the estimated network."
    proof = proofs.get(plan.status, f"Not proven (time_limit): the gap is {plan.gap or 0:.2%}.")
    if plan.hours is None:
        effort, amount = counted(len(plan.sites), "station"), float(len(plan.sites))
    else:
        effort, amount = f"{counted(plan.hours, 'hour')} at {counted(len(plan.sites), 'site')}", plan.hours
    cost = "" if plan.cost == plan.hours else f", at a cost of {plan.cost:,.15g}"
    if plan.share_inspected is None:
        return f"{effort}{cost}. {proof}"
    kind = "estimated infective boat" if plan.is_estimated else "infective boat"
    inspected = counted(plan.boats_inspected or 0, "boat") + ", in relative counts" * plan.is_relative
    weighted = "" if plan.weighted_share is None else f" Weighted by {plan.protect}, that is {plan.weighted_share:.1%}."
    return (
        f"{effort} {'inspects' if amount == 1 else 'inspect'} {plan.share_inspected:.1%} of the "
        f"{counted(plan.infective_boats or 0, kind)} ({inspected}){cost}.{weighted} {proof}"
    )


def _change(other: Plan, best: Plan) -> str:
    lost = other.boats_lost or 0.0
    unit = "hours" if (other.cost, best.cost) == (other.hours, best.hours) else "cost"
    return f"{'Loses' if lost >= 0 else 'Gains'} {counted(abs(lost), 'boat')}; {unit} {other.extra_cost:+,.15g}."


def _tables(plan: Plan, title: str = "") -> Iterator[Grid]:
    if not plan.sites:
        return
    hidden = {"latitude", "longitude", *(["region"] if len(plan.regions) == 1 else [])}
    sites = [
        {name: cell for name, cell in vars(site).items() if name not in hidden}
        | {"locked_in": "yes" if site.locked_in else None}
        for site in plan.sites
    ]
    if not plan.roster:
        yield _grid(sites, title)
        return
    locked = {site["site_id"]: site["locked_in"] for site in sites}
    lines = [{name: cell for name, cell in vars(line).items() if name not in hidden} for line in plan.roster]
    yield _grid([line | {"locked_in": locked[line["site_id"]]} for line in lines], title)
    if explained := [site for site in sites if site["boats_lost_without"] is not None]:
        rows = [{name: site[name] for name in ("site_id", "name", "hours", *WITHOUT)} for site in explained]
        yield _grid(rows, "What the best roster loses if a site is ruled out")


def _grid(rows: Sequence[Mapping[str, Any]], title: str) -> Grid:
    """Leave out the columns that are empty, and show shares as percentages."""
    headers = [name for name in rows[0] if any(row[name] is not None for row in rows)]
    cells = [
        [f"{row[name]:6.1%}" if "share" in name and row[name] is not None else row[name] for name in headers]
        for row in rows
    ]
    return Grid(headers, cells, ",.1f", title)
