"""The rosters that a page offers for each region and species, and what it needs to score any other."""

from dataclasses import replace
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection

from pyanalytics.errors import roughly
from pyanalytics.numerics.arrays import Floats
from pyanalytics.planning.area import rows_of
from pyanalytics.planning.intervals import ramps_as_sites
from pyanalytics.planning.request import Request
from pyanalytics.planning.results import Plan
from pyanalytics.planning.rosters import Rosters
from pyanalytics.reports.charts.datasets import Rows
from pyanalytics.study.stored_areas import areas_of

# The slider's budgets, as multiples of the one that it opens at.
MULTIPLES = (0.1, 0.25, 0.4, 0.5, 0.6, 0.75, 0.9, 1.1, 1.25, 1.5, 2.0, 3.0)
# With no record of today's hours, it opens at this share of the season for each station of the opening plan.
OPENING_SHARE = 0.25
# A study of more areas than this solves only those with records. The others get greedy rosters, and say so.
MOST_SOLVED = 12
OPENING_SECONDS, OTHER_SECONDS = 10.0, 1.0
POST_FIELDS = ("site_id", "ramp", "ramp_name", "shift", "hours", "ramps", "reach", "has_records", "hours_today")


def posts(connection: DuckDBPyConnection, areas: Rows) -> Rows:
    """Give each region and species a row: its posts, today's hours and its rosters."""
    rows = [row for row in areas if row["plan"] is None and row["infective_boats"] != 0]
    requests = [Request(region=(row["label"],), species=(row["species"],), hours=0.0) for row in rows]
    described = (
        _described(Rosters(area), row, is_solved=len(rows) <= MOST_SOLVED)
        for row, area in zip(rows, areas_of(connection, requests) if rows else [], strict=True)
    )
    return [row for row in described if row is not None]


def _described(rosters: Rosters, row: dict[str, Any], is_solved: bool) -> dict[str, Any] | None:
    area, slots, today = rosters.area, rosters.slots(), rosters.today
    if not slots or not area.boats.total:
        return None
    ids, (opening, *others) = area.sites["site_id"], _budgets(rosters, slots, row["opening_stations"])
    first, later = (OPENING_SECONDS, OTHER_SECONDS) if is_solved or today else (0.0, 0.0)
    plans = dict(
        zip([opening, *others], [*rosters.along([opening], first), *rosters.along(others, later)], strict=True)
    )
    places = {(slot["site_id"], slot["ramp"], slot["shift"]): at for at, slot in enumerate(slots)}
    curve = [
        {"budget": budget, "boats": plan.boats_inspected, "is_proven": plan.status == "optimal"}
        | {name: getattr(plan, name) for name in ("gap", "share_low", "share_high", "gain_low", "gain_high")}
        # A post's place in the lists, once for each of its inspectors.
        | {"posts": [places[x.site_id, x.ramp, x.shift] for x in plan.roster for _ in range(x.inspectors)]}
        for budget, plan in sorted(plans.items())
    ]
    described = {"area": row["area"], "species": row["species"], "total": area.boats.total, "curve": curve}
    described |= {"opening_hours": opening, "wage": area.question.wage, "is_season_assumed": rosters.is_assumed}
    described |= {field: [slot[field] for slot in slots] for field in POST_FIELDS}
    if today:
        met = [[ids[site], float(today.met[site])] for site in np.flatnonzero(today.met)]
        worked = [[ids[each["node"]], each["ramp"], each["hours_paid"]] for each in rows_of(area.worked)]
        described["today"] = {"hours": today.hours, "share": today.share, "met": met, "worked": worked}
    if not area.question.infestation_known:
        described["trips"] = _from_outside(list(ids), area.boats.alone)
        described["by_ramp"] = _by_ramp(rosters, plans[opening]) if area.question.is_estimated else None
    return described


def _budgets(rosters: Rosters, slots: Rows, stations: int) -> list[float]:
    """List the slider's hours, the opening ones first. Among them are the fewest that would match last season."""
    area, today = rosters.area, rosters.today
    fullest = sum(slot["hours"] * slot["ramps"] for slot in slots)
    season = sum(shift.hours for shift in rosters.shifts)
    opening = (today and today.hours) or min(roughly(season * max(OPENING_SHARE * stations, 1)), fullest)
    shortest = min(shift.hours for shift in rosters.shifts)
    others = {min(roughly(opening * times), fullest) for times in MULTIPLES if opening * times >= shortest}
    if today and today.share:
        area.start_clock(OPENING_SECONDS)
        fewest = rosters.solve(replace(area.problem, money=None, target=today.share * area.boats.total), False).plan
        others |= {fewest.hours} if fewest and fewest.hours else set()
    return [opening, *sorted(others - {opening})]


def _from_outside(places: list[str], boats: Floats) -> dict[str, Any]:
    """Write all the boats at some places as a row of trips.sql, as if they came from where there is no inspector."""
    return {"origins": [""], "destinations": places, "columns": [list(range(len(places)))], "boats": [boats.tolist()]}


def _by_ramp(rosters: Rosters, plan: Plan) -> dict[str, Any]:
    """Give what the interval of a roster of all boats needs. Its places are the ramps, and not the sites."""
    trips, errors, _, met_today = ramps_as_sites(rosters.area, plan)
    numbers = [str(number) for number in range(len(rosters.groups))]
    return {
        "trips": _from_outside(numbers, trips["boats"]),
        "errors": {"site_id": numbers} | {name: values.tolist() for name, values in errors.items()},
        "ramps": [[rosters.area.sites["site_id"][each.node], each.ramp, each.ramp_share] for each in rosters.groups],
        "met_today": met_today.tolist(),
    }


def hours_curves(posts: Rows) -> Rows:
    """List the points of each region's curve, as hours_curves.sql does those of a named plan."""
    return [
        {key: row[key] for key in ("area", "species", "total")}
        | {"hours": best["budget"], "share": round(best["boats"] / row["total"], 6)}
        | {f"{key}_today": row.get("today", {}).get(key) for key in ("hours", "share")}
        for row in posts
        for best in row["curve"]
    ]
