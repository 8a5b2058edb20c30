-- One row per species and region with infective boats: how many of them stations at `site_ids` inspect.
-- A site that cannot be staffed inspects none.
-- Example: select * from boats_inspected(['18030800', '18037200']) where region = 'crow wing'
create macro boats_inspected(site_ids) as table
with stations as (
    select site_id from sites where can_staff and list_contains(site_ids::varchar[], site_id)
),

trips as (
    select species, region, boats, origin in (from stations) or destination in (from stations) as is_met
    from infested_subnetwork
)

select
    species,
    region,
    stable_sum(boats) as infective_boats,
    stable_sum(case when is_met then boats else 0 end) as boats_inspected,
    boats_inspected / infective_boats as share_inspected
from trips
group by species, region
