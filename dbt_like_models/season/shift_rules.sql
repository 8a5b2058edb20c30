-- Internal. One row per shift, day of the week and clock hour, if there are records: which part of that hour the shift
-- has, and on which dates. The shift with the number 0 and no name is the whole season.
with usual (shift, shift_number, weekdays, first_day, last_day, first_second, last_second) as (
    values
        (null, 0, [1, 2, 3, 4, 5, 6, 7], 101, 1231, 0, 24 * 3600),
        ('weekend morning', 1, [6, 7], 101, 1231, 0, 13 * 3600),
        ('weekend afternoon', 2, [6, 7], 101, 1231, 13 * 3600, 24 * 3600),
        ('weekday morning', 3, [1, 2, 3, 4, 5], 101, 1231, 0, 13 * 3600),
        ('weekday afternoon', 4, [1, 2, 3, 4, 5], 101, 1231, 13 * 3600, 24 * 3600)
),

rules as (
    select * from usual where shift_number = 0 or not exists (from input_rota)
    union all by name
    select * from input_rota
),

stated as (
    select min(first_second) as first_second, max(last_second) as last_second
    from input_rota
    where last_second - first_second < 24 * 3600
),

season as (
    -- Unless the times are set, the season runs from 6:00 to 20:00, or longer if one of the study's shifts does.
    select
        coalesce(input_season.first_second, least(6 * 3600, stated.first_second)) as opens,
        coalesce(input_season.last_second, greatest(20 * 3600, stated.last_second)) as closes
    from input_season
    cross join stated
),

by_hour as (
    select
        shift,
        shift_number,
        unnest(weekdays) as weekday,
        hour::integer as hour,
        first_day,
        last_day,
        greatest(first_second, opens, 3600 * hour)::integer as first_second,
        least(last_second, closes, 3600 * hour + 3600)::integer as last_second
    from rules
    cross join season
    cross join range(24) as hours (hour)
)

select * from by_hour where first_second < last_second
