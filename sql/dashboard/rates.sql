-- One row per ramp with records: its boats per hour in each shift, the busiest ramp first.
select
    'region:' || region as area,
    ['region:' || region, 'site:' || site_id] as staffed_at,
    name,
    ramp,
    ramp_name,
    digits(sum(hours_observed), 5) as hours_observed,
    list({
        'shift': shift,
        'rate': digits(boats_per_hour, 3),
        'low': digits(boats_per_hour_low, 3),
        'high': digits(boats_per_hour_high, 3)
    } order by shift_number) as shifts
from ramp_rates
inner join places using (site_id)
inner join season_shifts using (shift)
where region is not null
group by region, site_id, name, ramp, ramp_name
order by region, digits(sum(boats_per_hour * hours), 9) desc, site_id, ramp
