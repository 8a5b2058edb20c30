-- One row per named ramp of a site with records, and one for its other ramps: its part of the site's boats.
-- key: site_id, ramp
with totals as (
    select site_id, stable_sum(inspections * ramps) as inspections from ramp_levels group by site_id
)

select site_id, ramp, ramp_name, ramps, ramp_levels.inspections * ramps / totals.inspections as ramp_share, has_records
from ramp_levels
inner join totals using (site_id)
