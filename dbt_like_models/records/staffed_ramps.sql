-- Internal. One row per named ramp that was ever staffed, and one for the other ramps of its site, if there are any.
-- key: ramp_number
with staffed as (
    select distinct site_id, ramp from shifts_worked
),

named as (
    select site_id, ramp, min(recorded_ramps.ramp_name) as ramp_name, 1 as ramps, true as has_records
    from staffed
    inner join recorded_ramps using (site_id, ramp)
    group by site_id, ramp
),

totals as (
    select distinct site_id, ramps from recorded_ramps
),

unnamed as (
    select site_id, null, null, totals.ramps - count(staffed.ramp) as others, bool_or(staffed.ramp is null)
    from staffed
    inner join totals using (site_id)
    group by site_id, totals.ramps
    having others > 0
),

every_ramp as (
    from named union all from unnamed
)

select
    row_number() over (order by site_id, ramp)::integer - 1 as ramp_number,
    site_id,
    ramp,
    ramp_name,
    ramps::integer as ramps,
    has_records
from every_ramp
