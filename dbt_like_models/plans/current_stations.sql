-- One row per region in the study: what today's stations inspect, against the best use of as many.
-- Empty unless the sites have has_station. A station at a site that cannot be staffed does not count.
-- key: species, region
with staffed as (
    select region, count(*) filter (where has_station and can_staff)::integer as stations
    from sites
    where exists (select 1 from sites where has_station is not null)
    group by region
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
inner join boats_inspected((select list(site_id) from sites where has_station)) as inspected using (species, region)
inner join curves using (species, region)
group by species, region, staffed.stations, regions.infective_boats, inspected.boats_inspected
