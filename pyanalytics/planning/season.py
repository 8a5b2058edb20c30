"""The shifts and the ramps that a roster fills, and what it says of its assumptions about them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.inputs.season.shifts import Shift
from pyanalytics.inputs.sites.ids import spelling_key
from pyanalytics.planning.area import Area, rows_of
from pyanalytics.planning.defaults import BUILT_IN


@dataclass(frozen=True)
class RampGroup:
    """One named ramp of the site numbered `node`, or its unnamed `ramps`, which share their boats evenly."""

    node: int
    ramp: str | None
    ramp_name: str | None
    ramps: int
    ramp_share: float
    has_records: bool

    @property
    def label(self) -> str:
        return self.ramp_name or self.ramp or ""


def shifts_of(area: Area) -> list[Shift]:
    """Take the request's shifts, or else the study's, or else the built-in ones."""
    stored = [Shift(shift=row["shift"], hours=row["hours"], share=row["share"]) for row in rows_of(area.shifts)]
    # The measured shares are stored rounded down, which would put a target of all the boats out of reach.
    if math.isclose(total := math.fsum(shift["share"] for shift in stored), 1, rel_tol=1e-10):
        stored = [shift | {"share": shift["share"] / total} for shift in stored]
    return area.question.shifts or stored or BUILT_IN


def ramp_groups(area: Area) -> list[RampGroup]:
    """List the area's ramps in the order of its sites: as measured where there are records, and else even."""
    measured = defaultdict(list)
    for row in rows_of(area.ramps):
        measured[row["node"]].append(RampGroup(**row))
    return [
        group
        for node, site_id in enumerate(area.sites["site_id"])
        for group in measured[node] or [RampGroup(node, None, None, area.question.ramps.get(site_id, 0), 1.0, False)]
    ]


def find_ramp(groups: Sequence[RampGroup], node: int | None, typed: str, where: str) -> int:
    """Return the group that has this id, this name or a name that starts so, at one site or at any.

    A blank means the site's unnamed ramps.
    """
    near = {at: group for at, group in enumerate(groups) if node in (None, group.node)}
    found = (
        [at for at, group in near.items() if (group.ramp or "") == typed]
        or [at for at, group in near.items() if spelling_key(group.ramp or "") == spelling_key(typed)]
        or [at for at, group in near.items() if spelling_key(group.label) == spelling_key(typed)]
        or [at for at, group in near.items() if typed and group.label.casefold().startswith(typed.casefold() + " ")]
        or (list(near) if not typed and len(near) == 1 else [])
    )
    if len(found) == 1:
        return found[0]
    if found:
        raise InputError(f"{where}: several ramps are called {quoted(typed)}. Give the site's id and the ramp's.")
    known = listed((group.label for group in near.values() if group.ramp), 12)
    problem = f"{quoted(typed)} is no ramp of this site" if typed else "this site has only named ramps"
    if node is None:
        problem = f"{quoted(typed)} is no site or ramp of the area"
    raise InputError(f"{where}: {problem}. " + (f"The records name {known}." if known else "No records name any."))


def assumptions(area: Area, staffed: Sequence[RampGroup]) -> Iterator[str]:
    """Say what a roster of the `staffed` ramps takes for granted."""
    question = area.question
    if shifts_of(area) == BUILT_IN:
        shifts = "; ".join(f"{each['shift']}, {each['hours']:g} hours, {each['share']:.0%}" for each in BUILT_IN)
        yield (
            f"The built-in season is an assumption, not a measurement. Its shifts and their shares of the boats are: "
            f"{shifts}. Pass --shifts with your own, or refresh with --timesheet."
        )
    unrecorded = {group.node for group in staffed if not group.has_records}
    even = "boats spread evenly over a site's ramps" if question.has_ramps else "each site has one ramp"
    assumed = [f"{100 * (question.compliance or 1):.10g}% of boats stop for an inspector"]
    if not question.has_records:
        assumed.insert(0, even)
    elif unrecorded:
        yield (
            f"At {counted(len(unrecorded), 'site')} the roster staffs ramps that have no records: "
            f"{listed(map(area.label, sorted(unrecorded)))}. Their boats are less sure, so count them for a few days "
            "before you commit a season."
        )
        ramps = f"{even} where there are no records" if question.has_ramps else "a site with no records has one ramp"
        assumed.insert(0, ramps)
    if question.has_records:
        assumed[-1] = "next season is like the last" + f", that {assumed[-1]}" * bool(question.compliance)
    if question.infestation_known:
        assumed.append("the two ends of a trip are independent")
    *most, last = assumed
    yield f"The roster assumes that {', that '.join(most)}{', and that ' * bool(most)}{last}."
