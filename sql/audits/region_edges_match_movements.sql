-- A region's network must hold every boat that starts or ends in the region, once.
with touching as (
    select unnest(list_distinct([origins.region, destinations.region])) as region, movements.boats
    from movements
    inner join sites as origins on movements.origin = origins.site_id
    inner join sites as destinations on movements.destination = destinations.site_id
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
