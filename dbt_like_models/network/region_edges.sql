-- One row per edge of a region's network: its own sites, and two nodes that stand for all other sites.
-- key: species, region, origin, destination
with ends as (
    select
        site_statuses.species,
        site_statuses.site_id,
        site_statuses.region,
        site_statuses.is_infested,
        case
            when settings.unknown_infestation then '(outside)'
            when site_statuses.is_infested then '(outside infested)'
            else '(outside uninfested)'
        end as seen_from_elsewhere
    from site_statuses
    cross join settings
),

trips as not materialized (
    select
        origins.species,
        movements.origin,
        movements.destination,
        movements.boats,
        origins.region as origin_region,
        destinations.region as destination_region,
        origins.seen_from_elsewhere as outside_origin,
        destinations.seen_from_elsewhere as outside_destination,
        origins.is_infested and not destinations.is_infested as is_infective
    from movements
    inner join ends as origins on movements.origin = origins.site_id
    inner join ends as destinations
        on origins.species = destinations.species and movements.destination = destinations.site_id
),

arriving as (
    select
        species,
        destination_region as region,
        case when origin_region = destination_region then origin else outside_origin end as origin,
        destination,
        boats,
        is_infective
    from trips
    where destination_region is not null
),

leaving as (
    -- These are another region's to stop, whatever they carry.
    select species, origin_region as region, origin, outside_destination, boats, false as is_infective
    from trips
    where origin_region is not null and origin_region is distinct from destination_region
)

select species, region, origin, destination, stable_sum(boats) as boats, is_infective
from (from arriving union all from leaving)
group by species, region, origin, destination, is_infective
