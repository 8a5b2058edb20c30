-- One row per clock hour of the latest season, if there are records: how busy it was, by the fit.
-- key: date, hour
with fits as (
    select unnest(hour_fits, recursive := true) from season_fit
),

usual_ramp as (
    select stable_sum(inspections * ramps) / sum(ramps) as inspections from ramp_levels where has_records
)

select date, hour, hours, share, share / hours * usual_ramp.inspections as boats_per_hour
from fits
cross join usual_ramp
