-- Internal. One row per species and site: whether it is infested, and its number in its region's network.
-- key: species, site_id
with studied as (
    select unnest(studied_species) as species from settings
)

select
    studied.species,
    sites.site_id,
    sites.region,
    sites.can_staff,
    infestations.site_id is not null as is_infested,
    -- The sites that can be staffed come first, in the order that breaks ties, so SQL and Python prefer the lower number.
    row_number() over (
        partition by studied.species, sites.region
        order by sites.can_staff desc, sites.size desc nulls last, sites.site_id
    )::integer - 1 as node
from studied
cross join sites
left join infestations on studied.species = infestations.species and sites.site_id = infestations.site_id
