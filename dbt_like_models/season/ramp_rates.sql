-- One row per ramp with records and shift: the inspections that one inspector there would make in a mean hour of it.
-- key: site_id, ramp, shift
with shift_fits as (
    select unnest(shift_fits, recursive := true) from season_fit
),

rates as (
    select
        site_id,
        ramp,
        ramp_name,
        shift,
        shift_number,
        inspections * share / hours as boats_per_hour,
        -- The 95th percentile of a normal distribution, for a 90% interval on the log scale.
        exp(1.645 * sqrt(ramp_levels.log_variance + shift_fits.log_variance)) as factor
    from ramp_levels
    cross join season_shifts
    inner join shift_fits using (shift_number)
    where has_records
)

select
    rates.site_id,
    rates.ramp,
    ramp_name,
    rates.shift,
    boats_per_hour,
    boats_per_hour / factor as boats_per_hour_low,
    boats_per_hour * factor as boats_per_hour_high,
    coalesce(worked.hours_observed, 0) as hours_observed
from rates
left join hours_by_shift as worked
    on rates.site_id = worked.site_id and rates.ramp is not distinct from worked.ramp and rates.shift = worked.shift
order by rates.site_id, rates.ramp, rates.shift_number
