"""What a refresh says of the season that it measured from a programme's records."""

from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted
from pyanalytics.reports.blocks import Block, Grid

SEASON = """
    select
        first_date, last_date, seasons, hours_paid, are_hours_inferred,
        (select count(distinct site_id) from hours_worked),
        (select count(distinct (site_id, ramp)) from hours_worked)
    from season_info
"""
SHIFTS = """
    select shift, hours, share, coalesce(sum(hours_paid), 0)
    from season_shifts
    left join hours_worked using (shift)
    group by shift, shift_number, hours, share
    order by shift_number
"""
BACKTEST = "select year, boats_expected, boats_inspected, share_kept from season_backtest"


def summarize(connection: DuckDBPyConnection) -> list[Block]:
    """Say what was worked, and how well earlier seasons predicted it. Without records, say nothing."""
    lines = []
    for first, last, seasons, hours, are_inferred, sites, ramps in connection.execute(SEASON).fetchall():
        places = counted(sites, "site") if ramps == sites else f"{counted(ramps, 'ramp')} of {counted(sites, 'site')}"
        lines.append(
            f"The {first.year} season, {first:%B} {first.day} to {last:%B} {last.day}: "
            f"{counted(round(hours), 'hour')} worked{' (inferred)' * are_inferred} at {places}. "
            f"Boats per hour rest on {counted(seasons, 'season')}."
        )
    for year, expected, inspected, kept in connection.execute(BACKTEST).fetchall():
        lines.append(
            f"As a test, the earlier seasons predicted {expected:,.0f} boats for {year}'s hours, and {inspected:,.0f} "
            "were inspected."
        )
        lines.append(f"The half of those hours that they rank busiest had {kept:.0%} of the boats.")
    if not lines:
        return []
    rows = [(shift, hours, f"{share:.0%}", paid) for shift, hours, share, paid in connection.execute(SHIFTS).fetchall()]
    return [lines, Grid(["shift", "hours long", "of the boats", "hours worked"], rows, ",.0f", "The measured season")]
