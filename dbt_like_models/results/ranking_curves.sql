-- Internal. One row per ranking and number of stations: the infective boats that its top sites inspect.
-- key: species, region, information, metric, method, stations
-- materialized: view
with trips as (
    select species, region, information, metric, method, origin, destination, boats
    from rankings
    inner join infective_matrix using (species, region)
    where rankings.rank = 1
),

origins as (
    select species, information, metric, method, site_id as origin, rank from rankings
),

destinations as (
    select species, information, metric, method, site_id as destination, rank from rankings
),

gains as (
    -- A boat counts once, at whichever of its ends comes first in the ranking.
    select
        species,
        trips.region,
        information,
        metric,
        method,
        least(origins.rank, destinations.rank) as rank,
        stable_sum(trips.boats) as boats
    from trips
    left join origins using (species, information, metric, method, origin)
    left join destinations using (species, information, metric, method, destination)
    group by all
)

select
    species,
    region,
    information,
    metric,
    method,
    rank as stations,
    sum(coalesce(gains.boats, 0)) over (partition by species, region, information, metric, method order by rank)
        as boats_inspected
from rankings
left join gains using (species, region, information, metric, method, rank)
