-- Internal. One row if there are records: the counts, the ramps and the season's hours, as the fit takes them.
-- materialized: view
select
    (
        select list({
            'spell': spell,
            'day': date - date '1970-01-01',
            'hour': hour,
            'ramp_number': ramp_number,
            'hours': hours_staffed,
            'boats': boats,
            'is_own_count': is_own_count
        })
        from counted_hours
    ) as counted,
    (
        select list({'site': site_id, 'region': coalesce(sites.region, '')} order by ramp_number)
        from staffed_ramps
        inner join sites using (site_id)
    ) as places,
    (
        select list({
            'shift_number': shift_number, 'day': date - date '1970-01-01', 'hour': hour, 'hours': hours
        } order by shift_number, date, hour)
        from season_slots
    ) as slots,
    (select coalesce(max(seasons), 0) from season_info) as seasons
from input_season
