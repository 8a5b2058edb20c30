-- One row per site with records: its traffic in the latest season, at all its ramps.
-- key: site_id
with observed as (
    select site_id, round(sum(hours_staffed), 6) as hours_observed
    from counted_hours
    inner join staffed_ramps using (ramp_number)
    group by site_id
),

totals as (
    select
        site_id,
        stable_sum(inspections * ramps) as inspections,
        stable_sum((inspections * ramps) ** 2 * log_variance) as variance
    from ramp_levels
    group by site_id
),

shift_fits as (
    select unnest(shift_fits, recursive := true) from season_fit
)

select
    site_id,
    -- Traffic is the mean of arrivals and departures.
    inspections / case when is_one_way then 1 else 2 end as traffic,
    inspections,
    sqrt(variance / inspections ** 2 + shift_fits.log_variance) as log_traffic_sd,
    coalesce(hours_observed, 0) as hours_observed
from totals
left join observed using (site_id)
left join recorded_directions using (site_id)
inner join shift_fits on shift_number = 0
