-- A region's network must hold every boat that starts or ends in the region, once.
with flows as (
    select origins.region as origin, destinations.region as destination, sum(movements.boats) as boats
    from movements
    inner join sites as origins on movements.origin = origins.site_id
    inner join sites as destinations on movements.destination = destinations.site_id
    group by all
),

touching as (
    select unnest(list_distinct([origin, destination])) as region, boats from flows
),

moved as (
    select region, sum(boats) as boats from touching group by region
),

expected as (
    select unnest(settings.studied_species) as species, moved.region, moved.boats from moved cross join settings
),

found as (
    select species, region, sum(boats) as boats from region_edges group by species, region
)

select species, region, expected.boats as in_movements, found.boats as in_region_edges
from expected
full join found using (species, region)
where coalesce(abs(expected.boats - found.boats) > 1e-9 * expected.boats, true)
