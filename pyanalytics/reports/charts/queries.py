"""Run the queries of sql/dashboard on a warehouse, which an earlier release may have written."""

import json
import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.inputs.sites.outlines import read_outlines
from pyanalytics.options.keywords import StrPath
from pyanalytics.planning.atlas import pick
from pyanalytics.reports.charts import rosters
from pyanalytics.reports.charts.boundaries import match_outlines, middle_latitude, to_features
from pyanalytics.reports.charts.datasets import Datasets, Rows
from pyanalytics.study.project import SQL
from pyanalytics.study.stored_areas import plans_in_hours
from pyanalytics.warehouse.connections import has_table, read_settings, reading

# These datasets are empty if the warehouse lacks the table.
NEEDS = {
    "cooperation": "cooperation_by_stations",
    "rosters": "plan_rosters",
    "hours_curves": "plan_curves",
    "firm_choices": "station_chances",
    "large_waters": "large_waters",
    "errors": "site_errors",
    "shores": "site_outlines",
    **dict.fromkeys(["season", "staffed", "rates"], "season_hours"),
    "surveys": "survey_priorities",
    **dict.fromkeys(["forecasts", "risks", "outlook", "calibration"], "forecasts"),
}
# A station is uncertain if fewer than this share of the plausible networks choose it.
FIRM_SHARE = 0.8
# An estimate stores a sample of the smallest pairs, each with the boats of many. A route is drawn with its own.
OWN_MOVEMENTS = {
    True: "select origin, destination, own_boats from estimated_movements",
    False: "select origin, destination, boats as own_boats from movements limit 0",
}
AREAS = "select region, list_sort(list(distinct area)) from area_regions group by region"
POSITIONS = """
    select region, coalesce(list([longitude, latitude] order by site_id) filter (longitude + latitude is not null), [])
    from sites
    where region is not null
    group by region
    order by region
"""


@contextmanager
def open_datasets(
    warehouse: StrPath, region: str | None = None, boundaries: StrPath | None = None, by_region: bool = False
) -> Iterator[Datasets]:
    """Open the datasets of a page for one `region`, or for all. Those `by_region` are to be split into a page each."""
    with reading(warehouse) as connection:
        positions = {name: np.reshape(sites, (-1, 2)) for name, sites in connection.execute(POSITIONS).fetchall()}
        region = None if region is None else pick("region", [region], list(positions))[0]
        matched = match_outlines(read_outlines(Path(boundaries)), positions, str(boundaries)) if boundaries else []
        ((latitude,),) = connection.execute("select round(avg(latitude), 3) from sites").fetchall()
        stretch = math.cos(math.radians(middle_latitude(matched) if latitude is None else latitude))
        shapes = to_features(matched, stretch)
        # A region's outline can go under its sites only if they are in degrees too.
        beneath = [s for s in shapes if latitude is not None and region in (None, s["region"])]

        scope = {"by_region": by_region, "has_degrees": latitude is not None, "stretch": stretch}
        row = pa.Table.from_pylist([scope | {"firm_share": FIRM_SHARE}])
        connection.register("scope", row.append_column("region", pa.array([region], pa.string())))
        about = _about(connection)
        connection.register("species_labels", _species_labels(connection, about["settings"]["infested"]))
        connection.register("own_movements", connection.sql(OWN_MOVEMENTS[about["is_estimated"]]))
        connection.execute((SQL / "dashboard_views.sql").read_text("utf-8"))
        areas = dict(connection.execute(AREAS).fetchall())
        outlines = [shape | {"area": areas.get(shape["region"], [])} for shape in beneath]
        computed: dict[str, Callable[[], Rows]] = {
            "shapes": lambda: shapes,
            "outlines": lambda: outlines,
            "posts": lambda: rosters.posts(connection, datasets["areas"]) if about["plans_in_hours"] else [],
            "hours_curves": lambda: _query(connection, "hours_curves") + rosters.hours_curves(datasets["posts"]),
        }
        datasets = Datasets(region, about, lambda name: computed.get(name, partial(_query, connection, name))())
        yield datasets


def _query(connection: DuckDBPyConnection, name: str) -> Rows:
    if name in NEEDS and not has_table(connection, NEEDS[name]):
        return []
    rows: Rows = connection.sql((SQL / "dashboard" / f"{name}.sql").read_text("utf-8")).to_arrow_table().to_pylist()
    return rows


def _species_labels(connection: DuckDBPyConnection, as_named: list[str]) -> pa.Table:
    """Give each species its label, and its position among those that the study names."""
    plain = "select unnest(studied_species) as species, species as label from settings"
    labels = connection.sql("from species_names" if has_table(connection, "species_names") else plain).to_arrow_table()
    places = {name.casefold(): at for at, name in enumerate(as_named)}
    positions = [places.get(species.casefold(), len(places)) for species in labels["species"].to_pylist()]
    return labels.append_column("position", pa.array(positions, pa.int32()))


def _about(connection: DuckDBPyConnection) -> dict[str, Any]:
    """Say what the warehouse was built from, and what a reader should be warned of."""
    info = connection.sql("select product_version, inputs, settings from warehouse_info").to_arrow_table()
    (about,) = info.to_pylist()
    settings = read_settings(connection)
    is_estimated = bool(settings.get("estimate"))
    is_relative = is_estimated and connection.execute("select is_relative from estimate_info").fetchall() == [(True,)]
    is_known = not settings["unknown_infestation"]
    caveats = {
        settings["data_note"]: settings["data_note"],
        "The boat movements are estimated: every figure is for the estimated network.": is_estimated and is_known,
        "The counts of boats are estimated.": is_estimated and not is_known,
        "Counts of boats are relative, so read them as shares.": is_relative,
    }
    return {
        **about,
        "settings": json.loads(about["settings"]),
        "notes": [message for (message,) in connection.execute("select message from study_notes").fetchall()],
        "caveats": [caveat for caveat, applies in caveats.items() if applies],
        "is_estimated": is_estimated,
        "is_relative": is_relative,
        "plans_in_hours": plans_in_hours(connection),
        "firm_share": FIRM_SHARE,
    }
