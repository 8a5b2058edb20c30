"""What a refresh says of its forecast."""

import logging
from typing import Any

from duckdb import DuckDBPyConnection

from pyanalytics.errors import roughly
from pyanalytics.reports.blocks import Block, Grid, printable
from pyanalytics.reports.summaries.rows import named_rows
from pyanalytics.reports.summaries.wording import first_few, percent

FORECASTS = """
    select
        forecasts.*,
        species_names.label,
        totals.expected_by_year,
        totals.by_year_low,
        totals.by_year_high,
        (select backtests from backtests where is_headline and backtests.species = forecasts.species) as backtest
    from forecasts
    inner join species_names using (species)
    inner join total_forecasts as totals on forecasts.species = totals.species and forecasts.end_year = totals.year
    order by forecasts.species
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
ORDER_ONLY = "Its back-tests do not show that its risks can be trusted, so only the order of the sites is given."
HEADLINE_SITES = 3

log = logging.getLogger("pyanalytics")


def headlines(connection: DuckDBPyConnection) -> list[str]:
    """Return three lines for each species: its count, its first sites and its record. Log its warning."""
    lines = []
    for forecast in named_rows(connection, FORECASTS):
        if forecast["warning"]:
            log.warning("Forecast of %s: %s", printable(forecast["label"]), forecast["warning"])
        names = [
            f"{name or site_id} in {region}" + f" ({percent(risk)})" * forecast["has_skill"]
            for site_id, name, region, risk in _most_at_risk(connection, forecast)[:HEADLINE_SITES]
        ]
        lines.append(_count(forecast))
        lines += [first_few("  Likeliest to be listed: ", names)] if names else []
        lines.append(f"  {_record(forecast['backtest']) if forecast['has_skill'] else ORDER_ONLY}")
    return lines


def summarize(connection: DuckDBPyConnection) -> list[Block]:
    """Return the details: each species' ten sites most at risk and its back-tests, and the limits that all share."""
    blocks: list[Block] = []
    forecasts = named_rows(connection, FORECASTS)
    for forecast in forecasts:
        title = "{label}: the sites most at risk of being listed by {end_year}, from the list up to {origin_year}"
        headers = ["site_id", "name", "region"] + ["risk"] * forecast["has_skill"]
        sites = [site[: len(headers)] for site in _most_at_risk(connection, forecast)]
        blocks += [Grid(headers, sites, ".2f", title.format_map(forecast)), forecast["record"]]
        if tests := connection.execute(BACKTESTS, [forecast["species"]]).fetchall():
            blocks.append(Grid(BACKTEST_HEADERS, tests, ".3f", f"{forecast['label']}: back-tests, for all regions"))
    return blocks + [forecast["limits"] for forecast in forecasts[:1]]


def _most_at_risk(connection: DuckDBPyConnection, forecast: dict[str, Any]) -> list[tuple[Any, ...]]:
    return connection.execute(MOST_AT_RISK, [forecast["species"], forecast["end_year"]]).fetchall()


def _count(forecast: dict[str, Any]) -> str:
    expected = forecast["expected_by_year"]
    return (
        "Forecast of {label}, all regions: {count} newly listed after {origin_year} and by {end_year} "
        "(likely {by_year_low:,} to {by_year_high:,})."
    ).format(count=f"about {roughly(expected):,.0f} sites" if expected >= 1.5 else "1 site or none", **forecast)


def _record(backtest: dict[str, Any]) -> str:
    said = "Tried on {origin_year}'s list, it expected {expected:,.0f} in all regions by {end_year}; {observed:,} came."
    return said.format_map(backtest) + " A simple rival ranked them better." * bool(backtest["better_rivals"])
