-- Internal. One row per entry of the matrix that a metric sees at each information level, by node number.
-- key: species, region, information, origin_node, destination_node
-- materialized: view
with numbered as (
    -- The outside nodes come after the sites, and the infested one last.
    select
        region_edges.species,
        region_edges.region,
        coalesce(origins.node, region_sizes.sites + (region_edges.origin = '(outside infested)')::integer)
            as origin_node,
        coalesce(destinations.node, region_sizes.sites + (region_edges.destination = '(outside infested)')::integer)
            as destination_node,
        region_edges.boats,
        region_edges.is_infective
    from region_edges
    inner join region_sizes using (species, region)
    left join site_statuses as origins
        on region_edges.species = origins.species and region_edges.origin = origins.site_id
    left join site_statuses as destinations
        on region_edges.species = destinations.species and region_edges.destination = destinations.site_id
),

either_way as (
    select species, region, origin_node, destination_node, boats, is_infective from numbered
    union all
    select species, region, destination_node, origin_node, boats, is_infective from numbered
)

select species, region, information, origin_node, destination_node, case when knows_boats then boats else 1 end as weight
from numbered
inner join information_levels on knows_direction and (is_infective or not knows_infestation)
union all
select species, region, information, origin_node, destination_node, case when knows_boats then sum(boats) else 1 end
from either_way
inner join information_levels on not knows_direction and (is_infective or not knows_infestation)
group by species, region, information, knows_boats, origin_node, destination_node
