-- Internal. One row per edge of a region's infested subnetwork in each movement file, if a station could inspect it.
-- Empty with one file.
-- key: species, region, replicate, origin_node, destination_node
select
    destinations.species,
    destinations.region,
    input_replicates.replicate,
    case when origins.region = destinations.region and origins.can_staff then origins.node else -1 end as origin_node,
    case when destinations.can_staff then destinations.node else -1 end as destination_node,
    stable_sum(input_replicates.boats) as boats
from input_replicates
inner join site_statuses as origins on input_replicates.origin = origins.site_id
inner join site_statuses as destinations
    on origins.species = destinations.species and input_replicates.destination = destinations.site_id
cross join settings
where
    settings.replicates > 1
    and input_replicates.boats > 0
    and origins.is_infested
    and not destinations.is_infested
    and destinations.region is not null
    and (destinations.can_staff or (origins.can_staff and origins.region = destinations.region))
group by all
