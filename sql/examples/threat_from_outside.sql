-- How much of each region's threat comes from infested sites in other regions?
select
    species,
    region,
    sum(boats) as infective_boats,
    sum(case when origin = '(outside infested)' then boats else 0 end) / sum(boats) as share_from_outside
from infested_subnetwork
group by species, region
order by species, share_from_outside desc, region
