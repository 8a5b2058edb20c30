-- Internal. One row per shift that an inspector worked: from the timesheets, or else inferred from the inspections.
-- Shifts are inferred for a site and year that no timesheet covers, from the first boat's hour to the last one's.
-- A gap of over four hours parts two shifts. A shift that met no boat leaves no trace, so quiet ramps seem busier.
with listed as (
    select site_id, ramp, starts_at::timestamp as starts_at, ends_at::timestamp as ends_at, boats, file_number, line
    from input_timesheet
    inner join recorded_ramps using (recorded_ramp)
),

covered as (
    select distinct site_id, year(starts_at) as year from listed
),

hours_with_boats as (
    select site_id, ramp, date + to_hours(second // 3600) as hour_start
    from input_inspections
    inner join recorded_ramps using (recorded_ramp)
    where second is not null and not exists (
        from covered where covered.site_id = recorded_ramps.site_id and covered.year = year(input_inspections.date)
    )
    group by site_id, ramp, hour_start
    -- A boat with no ramp is one of those at the site's named ramps, if any was staffed that day.
    qualify ramp is not null or count(ramp) over (partition by site_id, hour_start::date) = 0
),

gaps as (
    select *, hour_start - lag(hour_start) over (partition by site_id, ramp order by hour_start) as gap
    from hours_with_boats
),

numbered as (
    select *, count(*) filter (where gap > interval 5 hours) over (partition by site_id, ramp order by hour_start) as run
    from gaps
)

select *, false as is_inferred from listed
union all
select site_id, ramp, min(hour_start), max(hour_start) + interval 1 hour, null, null, null, true
from numbered
group by site_id, ramp, run
