"""What a refresh says of its estimate, where `info` is the row of `estimate_info`."""

from typing import Any

from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted, listed, roughly
from pyanalytics.reports.blocks import Block, Grid

MEASURES = {
    "share_matched": "share of a site's answers matched",
    "typical_chance": "typical chance given to an answer",
    "typical_factor": "typical factor by which traffic is off",
    "share_within_double": "share of traffic right within a factor of 2",
}
TESTS = {
    "share_matched": "the model matched {:.0%} of the boaters' answers",
    "share_within_double": "the model's traffic was right within a factor of 2 for {:.0%}",
}
CHECKS = "select measure, sites_held_out, by_estimate, by_size_alone from estimate_checks order by held_out, measure"
PRIORITIES = """
    select site_id, sites.name, sites.region, round(sum(survey_priorities.boats_in_doubt), 6) as boats_in_doubt
    from survey_priorities
    inner join sites using (site_id)
    group by all
    order by boats_in_doubt desc, site_id
    limit 5
"""
# With no answers that say so, boats come back to a site only if its traffic has nowhere else to go.
STRANDED = """
    select estimate_sites.site_id
    from estimated_pairs
    inner join estimate_sites on estimated_pairs.origin_number = estimate_sites.site_number
    where
        estimated_pairs.origin_number = estimated_pairs.destination_number
        and estimated_pairs.boats > 0.05 * estimate_sites.known_traffic
        and not exists (from observed_trips where origin = destination)
    order by estimated_pairs.boats desc, estimate_sites.site_id
"""


def headlines(info: dict[str, Any]) -> list[str]:
    """Say that the movements are estimated, and from what. Nothing else on the screen needs to repeat it."""
    basis = "a gravity model with default parameters"
    if info["surveyed_sites"]:
        basis = f"a gravity model and {counted(info['answers'], 'answer')} at {counted(info['surveyed_sites'], 'site')}"
    if info["counted_sites"]:
        basis += f", with the known traffic of {counted(info['counted_sites'], 'site')}"
    return [f"The movements are estimated, from {basis}."]


def trust(connection: DuckDBPyConnection, info: dict[str, Any]) -> list[str]:
    """Say how well the estimate predicted the sites that were hidden from it."""
    lines = ["The routes come from the gravity model, and the best plan for it may not be the best for the real boats."]
    for measure, sites, by_model, by_size in connection.execute(CHECKS).fetchall():
        if measure in TESTS:
            result = TESTS[measure].format(by_model)
            lines.append(f"At {counted(sites, 'site')} hidden from it, {result}, against {by_size:.0%} by size alone.")
    if info["is_relative"]:
        lines.append(
            "Its counts are relative, per million trips: read them as shares. --traffic or --total-boats sets a scale."
        )
    return lines


def details(connection: DuckDBPyConnection, info: dict[str, Any]) -> list[Block]:
    lines = [] if info["is_relative"] else [f"The estimate has about {counted(roughly(info['total_boats']), 'trip')}."]
    if info["share_left_out"]:
        lines.append(
            f"{info['pairs_kept']:,} pairs are stored. They also carry the {info['share_left_out']:.1%} of the boats "
            "that belong to the small pairs left out."
        )
    if stranded := [site_id for (site_id,) in connection.execute(STRANDED).fetchall()]:
        lines.append(
            f"The other sites cannot supply the traffic of {listed(stranded)}, so the rest is trips to itself."
        )
    blocks: list[Block] = [lines]
    if checks := [(MEASURES[measure], *numbers) for measure, *numbers in connection.execute(CHECKS).fetchall()]:
        title = "How well the estimate predicts sites that were hidden from it"
        blocks.append(Grid(["measure", "sites", "estimate", "size alone"], checks, "#.3g", title))
    if priorities := [row[:-1] for row in connection.execute(PRIORITIES).fetchall()]:
        blocks.append(Grid(["site_id", "name", "region"], priorities, title="Where a further survey would help most"))
    return blocks
