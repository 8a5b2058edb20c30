"""Internal. One row per headline plan if the network is estimated: a 90% interval for the share that it inspects.

key: species, region
"""

import pyarrow as pa

from pyanalytics.gravity.intervals import share_interval
from pyanalytics.numerics.arrays import Records

TASKS = """
    with areas as (
        select
            species,
            region,
            list(struct_insert(site_errors, met := list_contains(site_ids, site_id)::double) order by node) as area
        from headline_plans
        inner join site_statuses using (species, region)
        inner join site_errors using (site_id)
        group by all
    ),

    networks as (
        select
            areas.species,
            areas.region,
            list_sort(list({'origin': coalesce(one.node, -1), 'destination': other.node, 'boats': boats})) as trips
        from areas
        inner join infective_matrix using (species, region)
        left join site_statuses as one on areas.species = one.species and origin = one.site_id
        inner join site_statuses as other on areas.species = other.species and destination = other.site_id
        group by all
    )

    select species, region, areas.area, networks.trips
    from areas
    inner join networks using (species, region)
"""
COLUMNS = "species varchar, region varchar, share_low double, share_high double"


def run(area: Records, trips: Records) -> pa.Table:
    low, high = share_interval(trips, area, area["met"])
    return pa.table({"share_low": [low], "share_high": [high]})
