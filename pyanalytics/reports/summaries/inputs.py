"""What a refresh says that it read."""

from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted

TOTALS = """
    select
        (select count(*) from sites),
        (select count(*) from sites where not can_staff),
        (select count(distinct region) from sites),
        (select count(*) from movements),
        (select coalesce(sum(boats), 0) from movements),
        replicates,
        estimate
    from settings"""
INFESTED = """
    select label, count(site_id)
    from species_names
    left join infestations using (species)
    where not (select unknown_infestation from settings)
    group by species, label
    order by species"""


def headlines(connection: DuckDBPyConnection) -> list[str]:
    ((sites, closed, regions, pairs, boats, files, is_estimated),) = connection.execute(TOTALS).fetchall()
    read = f"Read {counted(sites, 'site')}"
    read += f" ({closed:,} cannot be staffed)" if closed else ""
    read += f" in {counted(regions, 'region')}"
    # Estimated trips were not read, and the estimate has its own summary.
    if not is_estimated:
        read += f", and {counted(round(boats) if boats >= 100 else boats, 'trip')} on {counted(pairs, 'route')}"
        read += f" (the mean of {files:,} files)" if files > 1 else ""
    infested = [
        f"{name}: {counted(count, 'infested site')}." for name, count in connection.execute(INFESTED).fetchall()
    ]
    return [" ".join([f"{read}.", *infested])]
