"""A roster as a grid of ramps by shifts, beside last season's hours."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pyanalytics.errors import counted
from pyanalytics.planning.results import Change, Plan, RosterLine
from pyanalytics.reports.blocks import Grid


@dataclass
class Hours:
    """What a roster gives to one ramp, or to one shift, beside last season. `inspectors` is by shift."""

    site_id: str | None = None
    name: str | None = None
    ramp: str | None = None
    inspectors: dict[str, float] = field(default_factory=dict)
    hours: float | None = None
    last_season: float | None = None
    boats: float | None = None
    records: str | None = None

    @property
    def change(self) -> float | None:
        return None if self.last_season is None else (self.hours or 0.0) - self.last_season

    def fields(self, names: list[str]) -> list[Any]:
        return [getattr(self, name) for name in names]


def by_ramp(plan: Plan, most_dropped: int | None = None) -> list[Hours]:
    """List the roster's ramps, and then those staffed only last season. Those beyond `most_dropped` share one row."""
    rows: dict[tuple[str, str | None], Hours] = {}
    lines: list[RosterLine | Change] = [*plan.roster, *plan.changes]
    with_names = {each.site_id for each in lines if each.ramp}

    def row_of(each: RosterLine | Change, ramps: int) -> Hours:
        unnamed = f"any of {ramps}" if ramps > 1 else None
        if each.site_id in with_names:
            unnamed = f"{unnamed} others" if unnamed else "unnamed"
        ramp = each.ramp_name or each.ramp or unnamed
        new = Hours(each.site_id, each.name, ramp, hours=0.0, last_season=plan.hours_today and 0.0)
        return rows.setdefault((each.site_id, each.ramp), new)

    for line in plan.roster:
        row = row_of(line, line.ramps)
        row.inspectors[line.shift], row.records = line.inspectors, "yes" if line.has_records else "no"
        row.hours, row.boats = (row.hours or 0.0) + line.hours, (row.boats or 0.0) + line.boats_met
    for change in plan.changes:
        row = row_of(change, 1)
        row.last_season = (row.last_season or 0.0) + change.hours_today
    dropped = sorted((row for row in rows.values() if not row.hours), key=lambda row: row.change or 0.0)
    if most_dropped is not None and len(rest := dropped[most_dropped:]) > 1:
        lost = sum(row.last_season or 0.0 for row in rest)
        dropped[most_dropped:] = [Hours(name=counted(len(rest), "other ramp"), hours=0.0, last_season=lost)]
    return [row for row in rows.values() if row.hours] + dropped


def by_shift(plan: Plan) -> Iterator[Hours]:
    """Yield each shift under its `name`. It has a last season only if the records were cut into these shifts."""
    are_compared = any(each.shift for each in plan.changes)
    for shift in (each.shift for each in plan.shifts):
        then = math.fsum(each.hours_today for each in plan.changes if each.shift == shift)
        now = math.fsum(line.hours for line in plan.roster if line.shift == shift)
        yield Hours(name=shift, hours=now, last_season=then if are_compared else None)


def roster_grid(plan: Plan, ramps: list[Hours], labels: list[str], totals: list[str]) -> Grid:
    """Lay out inspectors by shift, between the fields of `Hours` named in `labels` and in `totals`."""
    shifts = {shift.name or "": shift for shift in by_shift(plan)}

    def below(label: str, column: str, **whole: Any) -> Hours:
        return Hours(name=label, inspectors={name: getattr(shift, column) for name, shift in shifts.items()}, **whole)

    rows = [
        *ramps,
        Hours(name="Hours per inspector", inspectors={shift.shift: shift.hours for shift in plan.shifts}),
        below("Hours", "hours", hours=plan.hours, last_season=plan.hours_today, boats=plan.boats_inspected),
    ]
    if any(shift.last_season for shift in shifts.values()):
        rows += [below("Last season", "last_season"), below("Change", "change")]
    labels, totals = (
        [name for name in names if any(getattr(row, name) is not None for row in rows)] for names in (labels, totals)
    )
    cells = [[*row.fields(labels), *map(row.inspectors.get, shifts), *row.fields(totals)] for row in rows]
    return Grid([*labels, *shifts, *(name.replace("_", " ") for name in totals)], cells)
