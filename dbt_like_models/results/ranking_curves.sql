-- Internal. One row per ranking and number of stations: the infective boats that its top sites inspect.
-- key: species, region, information, metric, method, stations
-- materialized: view
with numbered as materialized (
    -- Millions of rows are joined, grouped and sorted below, which is far quicker by one number than five names.
    select row_number() over ()::integer as ranking, species, region, information, metric, method
    from rankings
    where rank = 1
),

ranks as materialized (
    select numbered.ranking, rankings.site_id, rankings.rank
    from rankings
    inner join numbered using (species, region, information, metric, method)
),

gains as (
    -- A boat counts once, at whichever of its ends comes first in the ranking.
    select numbered.ranking, least(origins.rank, destinations.rank) as rank, stable_sum(trips.boats) as boats
    from infective_matrix as trips
    inner join numbered using (species, region)
    left join ranks as origins on numbered.ranking = origins.ranking and trips.origin = origins.site_id
    left join ranks as destinations
        on numbered.ranking = destinations.ranking and trips.destination = destinations.site_id
    group by all
),

curves as (
    select ranking, rank, sum(coalesce(gains.boats, 0)) over (partition by ranking order by rank) as boats_inspected
    from ranks
    left join gains using (ranking, rank)
)

select species, region, information, metric, method, curves.rank as stations, curves.boats_inspected
from curves
inner join numbered using (ranking)
