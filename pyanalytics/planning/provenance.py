"""What a plan came from: the request that makes it again, and whether its network is estimated."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pyanalytics.errors import listed
from pyanalytics.options.frames import Frame
from pyanalytics.planning.question import Question
from pyanalytics.planning.request import Request
from pyanalytics.planning.results import Plan

ESTIMATED = "The boats come from an estimated network, and a plan is best only for that network."


def recorded(request: Request, question: Question) -> dict[str, Any]:
    """Write a request as keywords of `plan` that JSON can hold. Locks become ids, and a data frame its rows."""
    given = {name: value for name, value in vars(request).items() if value != getattr(Request, name)}
    looked_up = {
        "region": question.regions,
        "lock_in": sorted(set(question.lock_in) - set(question.kept)),
        "lock_out": question.lock_out,
        "species": question.species,
        "min_hours": list(request.min_hours),
    }
    rows: dict[str, list[Any]] = {
        "shifts": [dict(shift) for shift in question.shifts],
        "roster": [{name: cell for name, cell in line.items() if name != "where"} for line in question.roster or ()],
        "costs": [{"site_id": site_id, "cost": cost} for site_id, cost in question.costs.items()],
    }
    for name, value in given.items():
        if isinstance(value, Frame):
            given[name] = rows[name] or None
        else:
            given[name] = value.as_posix() if isinstance(value, Path) else looked_up.get(name, value)
    return given


def has_chances(question: Question) -> bool:
    """Say whether this is the kind of plan that is made for each plausible network: stations, and nothing else."""
    others = question.money, question.target, question.protect, question.metric
    is_plain = not (question.lock_in or question.lock_out or question.outbound or question.is_roster)
    return is_plain and all(other is None for other in others) and len(question.regions) == len(question.species) == 1


def as_estimated(
    plan: Plan, is_relative: bool, chances: Mapping[str, float] | None = None, to_survey: Sequence[str] = ()
) -> Plan:
    """Mark a plan as one from an estimated network.

    `chances` say how often plausible networks choose each site. A survey would help most at the sites `to_survey`.
    """
    notes = [ESTIMATED]
    if is_relative:
        notes.append(
            "The counts are relative, per million trips: read them as shares. "
            "Refresh with --traffic or --total-boats to set a scale."
        )
    if chances:
        plan = replace(plan, sites=tuple(replace(s, share_chosen=chances.get(s.site_id, 0.0)) for s in plan.sites))
        notes.append("share_chosen is how often a plan of this size has the site, across plausible networks.")
    if to_survey:
        notes.append(f"A further survey would help most at {listed(to_survey)}.")
    marks: dict[str, Any] = {"is_estimated": True, "is_relative": is_relative}
    alternatives = tuple(replace(other, **marks) for other in plan.alternatives)
    return replace(plan, alternatives=alternatives, notes=(*plan.notes, *notes), **marks)
