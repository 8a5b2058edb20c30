"""What a refresh says of its forecast."""

import logging

from duckdb import DuckDBPyConnection

from pyanalytics.reports.blocks import Block, Grid, printable

FORECASTS = """
    select species, label, origin_year, end_year, record, warning, limits
    from forecasts
    inner join species_names using (species)
    order by species
"""
MOST_AT_RISK = """
    select site_id, sites.name, sites.region, site_risks.risk
    from site_risks
    inner join sites using (site_id)
    where site_risks.species = ? and site_risks.year = ?
    order by site_risks.risk desc, site_id
    limit 10
"""
BACKTESTS = """
    select origin_year, end_year, round(expected)::integer, observed, auc, hits, skill, verdict
    from backtests
    where species = ?
    order by origin_year
"""
BACKTEST_HEADERS = ("from", "to", "expected", "observed", "AUC", "hits", "skill", "verdict")
TOTAL = "select expected_by_year, by_year_low, by_year_high from total_forecasts where species = ? and year = ?"

log = logging.getLogger("pyanalytics")


def summarize(connection: DuckDBPyConnection) -> list[Block]:
    """Return each species' sites most at risk, count and record, and log its warning."""
    blocks: list[Block] = []
    forecasts = connection.execute(FORECASTS).fetchall()
    for species, label, origin, end, record, warning, _ in forecasts:
        if warning:
            log.warning("Forecast of %s: %s", printable(label), warning)
        sites = connection.execute(MOST_AT_RISK, [species, end]).fetchall()
        ((expected, low, high),) = connection.execute(TOTAL, [species, end]).fetchall()
        title = f"{label}: the sites most at risk of being listed by {end}, from the list up to {origin}"
        count = f"New listings expected by {end}: {expected:,.1f} (90% interval {low:,} to {high:,})."
        blocks += [Grid(["site_id", "name", "region", "risk"], sites, ".3f", title), [count, record]]
        if tests := connection.execute(BACKTESTS, [species]).fetchall():
            blocks.append(Grid(BACKTEST_HEADERS, tests, ".3f"))
    return blocks + list({limits for *_, limits in forecasts})
