"""What a refresh says of the study: how near a simple ranking comes to the best plan, at each level of knowledge."""

from itertools import groupby
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted
from pyanalytics.reports.blocks import Block
from pyanalytics.warehouse.connections import read_settings

# The infested subnetwork has no path of two edges, so these metrics score every site 0 at these levels.
BIPARTITE, NEED_PATHS = ("full", "low_social"), ("betweenness", "hub_times_authority")
_LABELS = """
    select map_from_entries(list((key, label))) from (
        select 'species ' || species as key, label from species_names
        union all select 'information ' || information, label from information_levels
        union all select 'metric ' || metric, label from metrics
    )
"""


def summarize(connection: DuckDBPyConnection, headline: pa.Table) -> list[Block]:
    ((labels,),) = connection.execute(_LABELS).fetchall()
    best = "the best plan for the estimated network" if read_settings(connection)["estimate"] else "the best plan"
    blocks: list[Block] = []
    for species, group in groupby(headline.to_pylist(), lambda row: row["species"]):
        rows = list(group)
        lines = [
            f"{labels[f'species {species}']}: what a simple ranking inspects, as a share of {best}, in the median of "
            f"{counted(rows[0]['regions'], 'region')} with {rows[0]['relative_budget'] * 100:g}% of the stations that "
            "would inspect every infective boat."
        ]
        lines += [_sentence(list(level), labels) for _, level in groupby(rows, lambda row: row["information"])]
        if not all(row["is_proven"] for row in rows):
            lines.append("Some of the best plans are unproven, so these shares may be too high.")
        blocks.append(lines)
    return blocks


def _sentence(rows: list[dict[str, Any]], labels: dict[str, str]) -> str:
    """Name a level's best metric. One that leaves the choice to the order of ties has earned no credit."""
    rows = [row for row in rows if not (row["information"] in BIPARTITE and row["metric"] in NEED_PATHS)]
    row = max(rows, key=lambda row: (not row["decided_by_ties"], row["median"], row["lower_quartile"]))
    level, metric = labels[f"information {row['information']}"], labels[f"metric {row['metric']}"]
    if row["information"] == "none":
        return f"  {level}: a random choice gets {_percent(row['median'])}."
    ties = ", though much of its choice is between tied sites" * row["decided_by_ties"]
    return f"  {level}: {metric} does best, with {_percent(row['median'])}{ties}."


def _percent(share: float) -> str:
    """Keep 100% for a ranking that is as good as the best plan."""
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"
