"""What the demo says: where to inspect, what that catches, and which lakes are next."""

from duckdb import DuckDBPyConnection

from pyanalytics.reports.blocks import Block, Grid

STATIONS = 5
BUSIEST = """
    select label, region, regions.infective_boats, optima.boats_inspected, today.stations, today.boats_inspected
    from regions
    inner join species_names using (species)
    inner join optima using (species, region)
    inner join current_stations as today using (species, region)
    where species = ? and optima.stations = ?
    order by regions.infective_boats desc, region
    limit 1
"""
WHERE_TO_INSPECT = """
    select sites.name, site_id, sum(boats) as boats_seen
    from optimal_sites
    inner join sites using (site_id, region)
    inner join infective_matrix using (species, region)
    where species = ? and region = ? and stations = ? and site_id in (origin, destination)
    group by all
    order by boats_seen desc, site_id
"""
NEXT_LAKES = """
    select sites.name, site_id, region, risk
    from site_risks
    inner join sites using (site_id)
    where species = ? and year = ?
    order by risk desc, site_id
    limit 5
"""
FORECAST = "select end_year, has_skill, record, limits from forecasts where species = ?"
NAMED_PLANS = "select plan, stations, boats_inspected / infective_boats from plans order by plan"
SURVEYED = "select surveyed_sites, (select count(*) from sites) from estimate_info"
TRUE_SHARE = "select share_inspected from boats_inspected(?) where species = ? and region = ?"


def summarize(connection: DuckDBPyConnection, estimate: DuckDBPyConnection, species: str) -> list[Block]:
    """Answer from the warehouse of the true movements, and score on it the plan from the `estimate`."""
    ((label, region, total, best, today, by_today),) = connection.execute(BUSIEST, [species, STATIONS]).fetchall()
    stations = connection.execute(WHERE_TO_INSPECT, [species, region, STATIONS]).fetchall()
    guessed = [site for _, site, _ in estimate.execute(WHERE_TO_INSPECT, [species, region, STATIONS]).fetchall()]
    ((by_estimate,),) = connection.execute(TRUE_SHARE, [guessed, species, region]).fetchall()
    ((surveyed, lakes),) = estimate.execute(SURVEYED).fetchall()
    ((year, has_skill, record, limits),) = connection.execute(FORECAST, [species]).fetchall()
    headers = ["lake", "id", "region"] + [f"chance of listing by {year}"] * has_skill
    risks = [row[: len(headers)] for row in connection.execute(NEXT_LAKES, [species, year]).fetchall()]
    plans = connection.execute(NAMED_PLANS).fetchall()
    return [
        Grid(["lake", "id", "infective boats"], stations, ",.0f", f"Where to inspect in {region} ({label})"),
        [
            f"These {STATIONS} stations inspect {best / total:.0%} of the {total:,.0f} boats that go from an infested "
            "lake to an uninfested one there.",
            f"No other {STATIONS} do better. Today's {today} inspect {by_today / total:.0%}.",
            f"With movements estimated from a survey at {surveyed} of the {lakes} lakes, the {STATIONS} stations that "
            f"seem best inspect {by_estimate:.0%}.",
        ],
        Grid(headers, risks, ".0%", f"Which lakes are next ({label})"),
        [record, limits],
        Grid(["plan", "lakes", "boats inspected"], plans, ".0%", "Plans by money, goal, staff hours and value"),
    ]
