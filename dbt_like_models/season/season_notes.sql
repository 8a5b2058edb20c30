-- Internal. One row per thing to know before trusting what was measured from the records.
-- key: topic
with shifts as (
    select
        shifts_worked.*,
        year(starts_at) as year,
        date_diff('second', starts_at, ends_at) / 3600 as hours,
        file || ', line ' || line as place
    from shifts_worked
    left join input_record_files using (file_number)
),

years as (
    select year, sum(hours) as hours, arg_min(place, (file_number, line)) as place from shifts group by year
),

staffed_in as (
    select site_id, ramp, min(year) as first_year, max(year) as last_year from shifts group by site_id, ramp
),

counts as (
    select site_id, sum(hours_staffed) as hours, max(boats) as most
    from counted_hours
    inner join staffed_ramps using (ramp_number)
    group by site_id
),

notes (topic, message) as (
    select 'inferred_hours', format(
        'No timesheet covers {:t,} of the sites, so their hours were inferred from the times of the inspections. '
        || 'That misses shifts with no boat, and so overstates quiet ramps. Pass --timesheet.', count(distinct site_id))
    from shifts where is_inferred having count(*) > 0
    union all
    select 'outside_shifts', format(
        '{}, line {}: a boat came outside every shift at its site and ramp ({:t,} in all). Its answers count, but it '
        || 'is left out of the boats per hour. Add the shift to the timesheet.', file, first_row.line, boats::bigint)
    from spell_boats inner join input_record_files on first_row.file_number = file_number
    union all
    select 'uncounted_shifts', format(
        'The boats of {:t,} spells of work are in no file, so their hours are paid, but say nothing of traffic.', count(*))
    from spells where spell not in (select spell from counted_hours) having count(*) > 0
    union all
    select 'short_season', format(
        '{}the latest year, {}, has only {:t,} hours, against {:t,} before, and it sets the season and today''s hours. '
        || 'Correct its dates, leave it out, or pass --season-dates.',
        coalesce(latest.place || ': ', 'In the inspections, '), latest.year, latest.hours::bigint, earlier.hours::bigint)
    from years as latest, years as earlier
    where latest.year = (select max(year) from years) and latest.hours < earlier.hours / 4
    qualify earlier.year = max(earlier.year) over ()
    union all
    select 'outside_season', format(
        '{:.0f}% of the latest hours lie in no shift of the season. Check that times have their AM and PM, or change '
        || '--season-times, --season-dates or --shifts.', 100 * sum(hours_paid) filter (where shift is null) / sum(hours_paid))
    from hours_worked having sum(hours_paid) filter (where shift is null) > sum(hours_paid) / 10
    union all
    select 'partial_shifts', format(
        'Your shifts leave out hours that have {:.0f}% of the season''s boats, which no roster can then meet.',
        100 * (1 - sum(share)))
    from season_shifts, season_info having sum(share) < 0.995
    union all
    select 'empty_shifts', 'No hour of the season is in ' || string_agg(distinct shift, ', ' order by shift) || '.'
    from input_rota where shift not in (select shift from season_shifts) having count(*) > 0
    union all
    select 'unstaffed_shifts', 'Nobody counted boats in ' || string_agg(shift, ', ' order by shift_number)
        || ', so the boats per hour there are assumed, not measured.'
    from season_shifts, season_info
    where shift not in (select shift from ramp_rates where hours_observed > 0) having count(*) > 0
    union all
    select 'no_boats', format(
        'No boat was recorded in 40 hours or more at {}. If its records are missing, add them.',
        string_agg(site_id, ', ' order by site_id))
    from counts where hours >= 40 and most = 0 having count(*) > 0
    union all
    select 'unnamed_ramps', format(
        'At {}, some rows name their ramp and others do not, so the ramps there may seem more alike than they are.',
        string_agg(distinct site_id, ', ' order by site_id))
    from recorded_ramps
    where ramp is null and site_id in (select site_id from recorded_ramps where ramp is not null) having count(*) > 0
    union all
    select 'renamed_ramps', format(
        'A ramp''s records end before another''s begin: {}. If they are one ramp, give it one name, or its boats count '
        || 'twice.', string_agg(format('"{}" and "{}" at {}', old.ramp, new.ramp, site_id), '; ' order by site_id, old.ramp, new.ramp))
    from staffed_in as old inner join staffed_in as new using (site_id)
    where old.last_year < new.first_year and old.ramp is not null and new.ramp is not null having count(*) > 0
)

select topic, message from notes
