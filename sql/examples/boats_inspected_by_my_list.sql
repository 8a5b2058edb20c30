-- What would stations at sites of my own choice inspect? Here, each region's three largest.
-- For your own, write the ids out: from boats_inspected(['18030800', '18037200'])
with largest as (
    select site_id
    from sites
    qualify row_number() over (partition by region order by size desc nulls last, site_id) <= 3
)

select species, region, infective_boats, boats_inspected, share_inspected
from boats_inspected((select list(site_id) from largest))
order by species, region
