-- Internal. One row per row of staffed_ramps: the inspections that one inspector there would make in the whole season.
-- key: ramp_number
with fits as (
    select unnest(ramp_fits, recursive := true) from season_fit
),

rates as (
    select unnest(hour_fits, recursive := true) from season_fit
),

season as (
    select stable_sum(rates.rate * season_slots.hours) as boats
    from season_slots
    inner join rates using (date, hour)
    where shift_number = 0
)

select staffed_ramps.*, fits.level * season.boats as inspections, fits.log_variance
from staffed_ramps
inner join fits using (ramp_number)
cross join season
