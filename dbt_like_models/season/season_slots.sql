-- Internal. One row per shift and clock hour of the latest season. The shift with the number 0 is the whole season.
-- key: shift_number, date, hour
with dates as (
    select unnest(generate_series(first_date, last_date, interval 1 day))::date as date from season_info
)

select shift, shift_number, date, hour, sum(last_second - first_second) / 3600 as hours
from dates
inner join shift_rules on isodow(date) = weekday and 100 * month(date) + day(date) between first_day and last_day
group by all
