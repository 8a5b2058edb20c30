-- Internal. One row per spell and clock hour. Two inspectors at one ramp are paid twice, and staff it once.
-- Where the ramp is not named, they are taken to be at different ramps, as far as the site has them.
-- key: spell, date, hour
with shifts as (
    select spell, unnest(paid_shifts, recursive := true) from spells
),

cut as (
    select *, unnest(range(date_trunc('hour', starts_at), ends_at, interval 1 hour)) as hour_start from shifts
),

parts as (
    select
        spell,
        hour_start,
        date_diff('second', hour_start::date, greatest(starts_at, hour_start)) as first_second,
        date_diff('second', hour_start::date, least(ends_at, hour_start + interval 1 hour)) as last_second
    from cut
),

hours as (
    select
        spell,
        hour_start,
        min(first_second)::integer as first_second,
        max(last_second)::integer as last_second,
        sum(last_second - first_second) / 3600 as hours_paid
    from parts
    group by spell, hour_start
)

select
    spell,
    spells.site_id,
    spells.ramp,
    staffed_ramps.ramp_number,
    hour_start::date as date,
    hour(hour_start)::integer as hour,
    first_second,
    last_second,
    hours_paid,
    least(hours_paid, coalesce(staffed_ramps.ramps, 1) * (last_second - first_second) / 3600) as hours_staffed
from hours
inner join spells using (spell)
left join staffed_ramps on spells.site_id = staffed_ramps.site_id and spells.ramp is not distinct from staffed_ramps.ramp
