-- Internal. One row per region with infective boats that a station could inspect: those boats by node number.
-- key: species, region
-- materialized: view
with candidates as (
    select species, site_id, node from site_statuses where can_staff
),

pairs as (
    -- An end where no station can go, outside the region or in it, gets -1.
    select
        infective_matrix.species,
        infective_matrix.region,
        coalesce(origins.node, -1) as origin,
        coalesce(destinations.node, -1) as destination,
        stable_sum(infective_matrix.boats) as boats
    from infective_matrix
    left join candidates as origins
        on infective_matrix.species = origins.species and infective_matrix.origin = origins.site_id
    left join candidates as destinations
        on infective_matrix.species = destinations.species and infective_matrix.destination = destinations.site_id
    where origins.node is not null or destinations.node is not null
    group by all
)

select species, region, list({'origin': origin, 'destination': destination, 'boats': boats}) as trips
from pairs
group by species, region
