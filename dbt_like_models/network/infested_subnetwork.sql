-- One row per edge from an infested site, or from infested sites elsewhere, to an uninfested site in the region.
-- key: species, region, origin, destination
select species, region, origin, destination, boats
from region_edges
where is_infective
