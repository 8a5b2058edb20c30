-- One row per edge of a region's network: its own sites, and two nodes that stand for all other sites.
-- key: species, region, origin, destination
with ends as (
    -- Numbers, because most of millions of trips cross a border, and text is slow to group by.
    select
        *,
        row_number() over (order by species, site_id)::integer as place,
        dense_rank() over (order by region)::integer as region_number
    from site_statuses
),

trips as not materialized (
    select
        origins.place as origin_place,
        destinations.place as destination_place,
        origins.is_infested as is_from_infested,
        destinations.is_infested as is_to_infested,
        origins.region_number = destinations.region_number as is_within,
        movements.boats
    from movements
    inner join ends as origins on movements.origin = origins.site_id
    inner join ends as destinations
        on origins.species = destinations.species and movements.destination = destinations.site_id
),

-- An outside node has no place.
edges as (
    select
        case when is_within or not is_arriving then origin_place end as from_place,
        case when is_within or is_arriving then destination_place end as to_place,
        is_from_infested,
        is_to_infested,
        stable_sum(boats) as boats
    from trips
    cross join (values (true), (false)) as sides (is_arriving)
    where is_arriving or not is_within
    group by all
),

outside as (
    select if(unknown_infestation, '(outside)', '(outside uninfested)') as uninfested from settings
)

select
    coalesce(destinations.species, origins.species) as species,
    coalesce(destinations.region, origins.region) as region,
    coalesce(origins.site_id, if(edges.is_from_infested, '(outside infested)', outside.uninfested)) as origin,
    coalesce(destinations.site_id, if(edges.is_to_infested, '(outside infested)', outside.uninfested)) as destination,
    edges.boats,
    -- Boats that leave are another region's to stop, whatever they carry.
    edges.is_from_infested and not edges.is_to_infested and edges.to_place is not null as is_infective
from edges
left join ends as origins on edges.from_place = origins.place
left join ends as destinations on edges.to_place = destinations.place
cross join outside
where coalesce(destinations.region, origins.region) is not null
