-- Internal. One row per row of staffed_ramps: the inspections that one inspector there would make in the whole season.
-- key: ramp_number
with fits as (
    select unnest(ramp_fits, recursive := true) from season_fit
)

select * from staffed_ramps inner join fits using (ramp_number)
