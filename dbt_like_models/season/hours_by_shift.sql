-- Internal. One row per ramp and shift with any hours in any year. The shift with the number 0 is the whole season.
-- key: site_id, ramp, shift_number
with parts as (
    select
        worked.*,
        shift_rules.shift,
        shift_rules.shift_number,
        (least(worked.last_second, shift_rules.last_second) - greatest(worked.first_second, shift_rules.first_second))
        / (worked.last_second - worked.first_second) as part
    from spell_hours as worked
    inner join shift_rules
        on isodow(worked.date) = shift_rules.weekday
        and worked.hour = shift_rules.hour
        and 100 * month(worked.date) + day(worked.date) between shift_rules.first_day and shift_rules.last_day
)

-- The sums are rounded, since their last digits differ between runs.
select
    site_id,
    ramp,
    shift,
    shift_number,
    round(sum(part * hours_paid) filter (where season_hours.hours > 0), 6) as hours_paid,
    round(sum(part * parts.hours_staffed) filter (where season_hours.hours > 0), 6) as hours_staffed,
    round(sum(part * parts.hours_staffed * season_hours.share / season_hours.hours), 10) as share,
    coalesce(round(sum(part * counted_hours.hours_staffed), 6), 0) as hours_observed
from parts
left join season_hours using (date, hour)
left join counted_hours using (spell, date, hour)
where part > 0
group by site_id, ramp, shift, shift_number
