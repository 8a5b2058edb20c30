"""What a refresh says of the study: how near a simple ranking comes to the best plan, at each level of knowledge."""

from itertools import groupby
from typing import Any

from duckdb import DuckDBPyConnection

from pyanalytics.centrality.strategies import LEVELS, METRICS
from pyanalytics.errors import counted
from pyanalytics.reports.blocks import Block
from pyanalytics.reports.summaries.rows import named_rows
from pyanalytics.reports.summaries.wording import percent
from pyanalytics.study.project import SQL


def summarize(connection: DuckDBPyConnection, is_estimated: bool) -> list[Block]:
    labels = dict(connection.execute("select species, label from species_names").fetchall())
    best = "the best plan for the estimated network" if is_estimated else "the best plan"
    blocks: list[Block] = []
    headlines = named_rows(connection, (SQL / "headline.sql").read_text("utf-8"))
    for species, group in groupby(headlines, lambda row: row["species"]):
        rows = list(group)
        lines = [
            f"{labels[species]}: what a simple ranking inspects, as a share of {best}, in the median of "
            f"{counted(rows[0]['regions'], 'region')} with {rows[0]['relative_budget'] * 100:g}% of the stations that "
            "would inspect every infective boat."
        ]
        lines += [_sentence(list(level)) for _, level in groupby(rows, lambda row: row["information"])]
        if not all(row["is_proven"] for row in rows):
            lines.append("Some of the best plans are unproven, so these shares may be too high.")
        blocks.append(lines)
    return blocks


def _sentence(rows: list[dict[str, Any]]) -> str:
    """Name a level's best metric. One that leaves the choice to the order of ties has earned no credit."""
    if rows[0]["information"] not in LEVELS:
        return f"  Nothing known: a random choice gets {percent(rows[0]['median'])}."
    level = LEVELS[rows[0]["information"]]
    # The infested subnetwork has no path of two edges, so a metric that needs one scores every site 0 there.
    rows = [row for row in rows if not (level.knows_infestation and METRICS[row["metric"]].needs_paths)]
    row = max(rows, key=lambda row: (not row["decided_by_ties"], row["median"], row["lower_quartile"]))
    ties = ", though much of its choice is between tied sites" * row["decided_by_ties"]
    return f"  {level.label}: {METRICS[row['metric']].label} does best, with {percent(row['median'])}{ties}."
