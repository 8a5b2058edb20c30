-- A region's infective boats must be the same in movements, region_edges and infective_matrix.
with moved as (
    select infestations.species, sites.region, sum(movements.boats) as boats
    from movements
    inner join infestations on movements.origin = infestations.site_id
    inner join sites on movements.destination = sites.site_id
    anti join infestations as already on infestations.species = already.species and sites.site_id = already.site_id
    where sites.region is not null
    group by all
),

on_edges as (
    select species, region, sum(boats) as boats from region_edges where is_infective group by all
),

in_matrix as (
    select species, region, sum(boats) as boats from infective_matrix group by all
)

select species, region, moved.boats as in_movements, on_edges.boats as on_edges, in_matrix.boats as in_matrix
from moved
full join on_edges using (species, region)
full join in_matrix using (species, region)
where coalesce(abs(moved.boats - on_edges.boats) + abs(moved.boats - in_matrix.boats) > 1e-9 * moved.boats, true)
