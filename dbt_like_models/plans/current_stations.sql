-- One row per region in the study: what today's stations inspect, against the best use of as many.
-- Empty unless the sites have has_station. A station at a site that cannot be staffed does not count.
-- key: species, region
with today as (
    select site_id, region, has_station and can_staff as has_station from sites
),

staffed as (
    select region, count(*) filter (where has_station)::integer as stations
    from today
    where exists (select 1 from sites where has_station is not null)
    group by region
),

inspected as (
    select
        infective_matrix.species,
        infective_matrix.region,
        stable_sum(case when origins.has_station or destinations.has_station then boats else 0 end)
            as boats_inspected
    from infective_matrix
    left join today as origins on infective_matrix.origin = origins.site_id
    inner join today as destinations on infective_matrix.destination = destinations.site_id
    group by infective_matrix.species, infective_matrix.region
),

curves as (
    select species, region, stations, boats_inspected, status from optima
    union all
    select species, region, 0, 0, 'optimal' from regions where in_study
)

select
    species,
    region,
    staffed.stations,
    regions.infective_boats,
    inspected.boats_inspected,
    max(curves.boats_inspected) filter (where curves.stations <= staffed.stations) as best_boats_inspected,
    min(curves.stations) filter (where curves.boats_inspected >= inspected.boats_inspected * (1 - 1e-10))
        as stations_to_match,
    bool_and(curves.status = 'optimal') filter (where curves.stations <= staffed.stations) as is_proven
from regions
inner join staffed using (region)
inner join inspected using (species, region)
inner join curves using (species, region)
group by species, region, staffed.stations, regions.infective_boats, inspected.boats_inspected
