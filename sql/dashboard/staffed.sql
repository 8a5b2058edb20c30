-- One row per site with records, and one for all those of each region: the hours of the season that were staffed.
with hours as (
    select region, site_id, any_value(name) as name, date::varchar as date, hour, sum(hours_staffed) as hours_staffed
    from staffed_hours
    inner join places using (site_id)
    inner join season_hours using (date, hour)
    where region is not null
    group by grouping sets ((region, date, hour), (region, site_id, date, hour))
)

select
    'region:' || region as area,
    if(site_id is null, 'region:' || region, 'site:' || site_id) as staffed_at,
    site_id,
    if(site_id is null, region, any_value(name) || ' (' || site_id || ')') as label,
    list(date order by date, hour) as date,
    list(hour order by date, hour) as hour,
    list(digits(hours_staffed, 3) order by date, hour) as hours_staffed
from hours
group by region, site_id
order by region, site_id is not null, label, site_id
