-- The hours by ramp and shift add up to those that were paid. A shift past New Year's midnight may leave a few out.
select season_info.hours_paid as in_shifts, sum(hours_worked.hours_paid) as by_ramp
from season_info
cross join hours_worked
group by season_info.hours_paid
having abs(sum(hours_worked.hours_paid) - season_info.hours_paid) > 0.001 * count(*) + (
    select coalesce(sum(date_diff('second', starts_at, ends_at)) / 3600, 0)
    from shifts_worked
    where year(ends_at) > year(starts_at)
)
