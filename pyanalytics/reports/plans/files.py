"""Write a plan as text, CSV, JSON, GeoJSON or a workbook."""

from typing import Any

from pyanalytics.errors import InputError
from pyanalytics.planning.results import Plan
from pyanalytics.reports.blocks import Grid, as_csv, as_json

OF_A_PLAN = (
    *("share_inspected", "share_low", "share_high"),
    *("share_inspected_today", "gain_over_today", "gain_low", "gain_high"),
)
OF_A_RAMP = ("ramp", "ramp_name", "has_records")
OF_A_LINE = (
    *("shift", "inspectors", "ramps", "hours", "boats_met", "cost", "status", "locked_in"),
    *("latitude", "longitude", "boats_lost_without", "extra_cost_without"),
)
OF_A_STATION = (
    *("site_id", "name", "region", "status", "locked_in", "cost", "boats_seen", "boats_only_here"),
    *("latitude", "longitude", "boats_lost_without", "extra_cost_without"),
)


def plan_file(plan: Plan, form: str) -> bytes:
    if form == "xlsx":
        # Imported here, so that no other format waits for openpyxl.
        from pyanalytics.reports.plans.workbook import as_workbook

        return as_workbook(plan, _table(plan))
    # Excel takes CSV for UTF-8 only if it starts with a byte-order mark.
    return plan_report(plan, form).encode("utf-8-sig" if form == "csv" else "utf-8")


def plan_report(plan: Plan, form: str) -> str:
    if form == "table":
        return str(plan)
    if form == "json":
        return as_json(plan.to_dict())
    if form == "csv":
        table = _table(plan)
        return as_csv(table.headers, table.rows)
    headers, rows = _headers(plan), _rows(plan)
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
        "all boats, as infestation is unknown": plan.all_boats is not None,
    }
    return "; ".join(caveat for caveat, holds in caveats.items() if holds)


def _table(plan: Plan) -> Grid:
    headers = _headers(plan)
    return Grid(headers, [[row[name] for name in headers] for row in _rows(plan)])


def _headers(plan: Plan) -> list[str]:
    """A column that only some plans have comes last, so that the others keep their places."""
    is_roster, has_records = plan.hours is not None, any(line.has_records for line in plan.roster)
    own = ("site_id", "name", "region", *OF_A_RAMP * has_records, *OF_A_LINE) if is_roster else OF_A_STATION
    further = {
        "weighted_seen": plan.protect is not None and not is_roster,
        "weighted_lost_without": plan.protect is not None,
        "share_chosen": any(site.share_chosen is not None for site in plan.sites),
        "basis": bool(_basis(plan)),
        **dict.fromkeys(OF_A_RAMP, is_roster and not has_records),
        **{name: getattr(plan, name) is not None for name in OF_A_PLAN},
        "share_inspected": plan.share_low is not None or plan.share_inspected_today is not None,
    }
    return [*own, "alternative", *(name for name, applies in further.items() if applies)]


def _rows(plan: Plan) -> list[dict[str, Any]]:
    """List each station, or each line of a roster beside what is known of its site."""
    rows = []
    for number, each in enumerate([plan, *plan.alternatives]):
        totals = {name: getattr(each, name) for name in OF_A_PLAN} | {"alternative": number, "basis": _basis(plan)}
        sites: dict[str, dict[str, Any]] = {site.site_id: vars(site) | totals for site in each.sites}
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
