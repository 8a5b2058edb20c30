"""Write a plan as text, CSV, JSON or GeoJSON."""

from dataclasses import fields
from typing import Any

from pyanalytics.errors import InputError
from pyanalytics.planning.results import Plan, RosterLine
from pyanalytics.reports.blocks import as_csv, as_json

OF_A_SITE = ("status", "locked_in", "latitude", "longitude", "boats_lost_without", "extra_cost_without")
OF_A_STATION = (
    *("site_id", "name", "region", "status", "locked_in", "cost", "boats_seen", "boats_only_here"),
    *("latitude", "longitude", "boats_lost_without", "extra_cost_without"),
)


def plan_report(plan: Plan, form: str) -> str:
    if form == "table":
        return str(plan)
    if form == "json":
        return as_json(plan.to_dict())
    headers, rows = _headers(plan), _rows(plan)
    if form == "csv":
        return as_csv(headers, [[row[name] for name in headers] for row in rows])
    if rows and not any(map(_point, rows)):
        raise InputError("GeoJSON needs latitudes and longitudes. Add them to the sites, or refresh with --crs.")
    features = [
        {"type": "Feature", "geometry": _point(row), "properties": {name: row[name] for name in headers}}
        for row in rows
    ]
    return as_json({"type": "FeatureCollection", "features": features, "notes": plan.notes})


def _basis(plan: Plan) -> str:
    """Say what the numbers rest on. It goes in each row, since a spreadsheet travels without the plan's notes."""
    caveats = {
        "estimated network": plan.is_estimated,
        "relative counts": plan.is_relative,
        "assumed season": plan.is_season_assumed,
    }
    return "; ".join(caveat for caveat, holds in caveats.items() if holds)


def _headers(plan: Plan) -> list[str]:
    """A column that only some plans have comes last, so that the others keep their places."""
    own = OF_A_STATION if plan.hours is None else (*(each.name for each in fields(RosterLine)), "cost", *OF_A_SITE)
    further = {
        "weighted_seen": plan.protect is not None and plan.hours is None,
        "weighted_lost_without": plan.protect is not None,
        "share_chosen": any(site.share_chosen is not None for site in plan.sites),
        "basis": bool(_basis(plan)),
    }
    return [*own, "alternative", *(name for name, applies in further.items() if applies)]


def _rows(plan: Plan) -> list[dict[str, Any]]:
    """List each station, or each line of a roster beside what is known of its site."""
    rows = []
    for number, each in enumerate([plan, *plan.alternatives]):
        sites: dict[str, dict[str, Any]] = {
            site.site_id: vars(site) | {"alternative": number, "basis": _basis(plan)} for site in each.sites
        }
        for line in each.roster:
            site = sites[line.site_id]
            rows.append(site | vars(line) | {"cost": round(site["cost"] * line.hours / site["hours"], 6)})
        rows += [] if each.roster else sites.values()
    return rows


def _point(row: dict[str, Any]) -> dict[str, Any] | None:
    latitude, longitude = row["latitude"], row["longitude"]
    if latitude is None or longitude is None:
        return None
    return {"type": "Point", "coordinates": [longitude - 360 * (longitude > 180), latitude]}
