-- Internal. One row per region and number of stations: the mean boats inspected over every choice of the sites
-- that can be staffed.
-- key: species, region, stations
with boats_by_ends as (
    select
        species,
        region,
        stable_sum(case when least(origin, destination) = -1 then boats else 0 end) as with_one_end,
        stable_sum(case when least(origin, destination) = -1 then 0 else boats end) as with_two_ends
    from (select species, region, unnest(trips, recursive := true) from infective_trips)
    group by species, region
),

chances as (
    select
        species,
        region,
        optima.stations,
        optima.stations / region_sizes.candidate_sites as of_first_end,
        -- Given that the first end has no station.
        optima.stations / greatest(region_sizes.candidate_sites - 1, 1) as of_second_end
    from optima
    inner join region_sizes using (species, region)
)

select
    species,
    region,
    stations,
    with_one_end * of_first_end + with_two_ends * (of_first_end + (1 - of_first_end) * of_second_end)
        as boats_inspected
from chances
inner join boats_by_ends using (species, region)
