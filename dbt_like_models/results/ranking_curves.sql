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
    select numbered.ranking, species, rankings.site_id, rankings.rank
    from rankings
    inner join numbered using (species, region, information, metric, method)
),

ends as (
    select species, unnest([origin, destination]) as site_id, unnest([destination, origin]) as other_end, boats
    from infective_matrix
),

gains as (
    -- A boat counts once, at whichever of its ends comes first in the ranking.
    -- Two outer joins, one for each end, would make DuckDB hash every trip of every ranking twice.
    select ranks.ranking, ranks.rank, stable_sum(ends.boats) as boats
    from ranks
    inner join ends using (species, site_id)
    anti join ranks as others
        on ranks.ranking = others.ranking and ends.other_end = others.site_id and others.rank < ranks.rank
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
