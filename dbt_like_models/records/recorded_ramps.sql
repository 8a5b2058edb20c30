-- Internal. One row per site and ramp that the records name, with the site's number of ramps.
-- A site has at least as many as are named. Where it has just one, a row with no ramp is of that one.
-- key: recorded_ramp
with named as (
    select site_id, count(ramp) as ramps, min(ramp) as ramp, min(ramp_name) as ramp_name
    from input_ramps
    group by site_id
),

totals as (
    select site_id, named.ramp, named.ramp_name, greatest(named.ramps, input_ramp_counts.ramps, 1)::integer as ramps
    from named
    left join input_ramp_counts using (site_id)
)

select
    input_ramps.recorded_ramp,
    site_id,
    case when totals.ramps = 1 then totals.ramp else input_ramps.ramp end as ramp,
    case when totals.ramps = 1 then totals.ramp_name else input_ramps.ramp_name end as ramp_name,
    totals.ramps
from input_ramps
inner join totals using (site_id)
