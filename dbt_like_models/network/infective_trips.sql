-- Internal. One row per region with infective boats: its infective matrix by node number, for the solvers.
-- key: species, region
-- materialized: view
select
    infective_matrix.species,
    infective_matrix.region,
    -- No station can go on the outside node, which gets -1.
    list({
        'origin': coalesce(origins.node, -1),
        'destination': destinations.node,
        'boats': infective_matrix.boats
    }) as trips
from infective_matrix
left join site_statuses as origins
    on infective_matrix.species = origins.species and infective_matrix.origin = origins.site_id
inner join site_statuses as destinations
    on infective_matrix.species = destinations.species and infective_matrix.destination = destinations.site_id
group by infective_matrix.species, infective_matrix.region
