-- One row per clock hour of the latest season, if there are records: how busy it was, by the fit.
-- key: date, hour
with rates as (
    select unnest(hour_fits, recursive := true) from season_fit
),

hours as (
    select date, hour, rates.rate, season_slots.hours
    from season_slots
    inner join rates using (date, hour)
    where shift_number = 0
),

season as (
    select stable_sum(rate * hours) as boats from hours
),

usual_ramp as (
    select stable_sum(inspections * ramps) / sum(ramps) as inspections from ramp_levels where has_records
)

select
    date,
    hour,
    hours,
    rate * hours / season.boats as share,
    rate / season.boats * usual_ramp.inspections as boats_per_hour
from hours
cross join season
cross join usual_ramp
