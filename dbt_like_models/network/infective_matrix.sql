-- One row per entry of a region's sparse matrix of infective boats: infested origins by uninfested destinations.
-- key: species, region, origin, destination
select
    species,
    region,
    origin,
    destination,
    boats,
    dense_rank() over (partition by species, region order by origin)::integer as matrix_row,
    dense_rank() over (partition by species, region order by destination)::integer as matrix_column
from infested_subnetwork
