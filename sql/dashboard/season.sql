-- One row, if the study has records: the season's dates, its back-test, and the boats in each of its hours.
with hours as (
    select
        list(date::varchar order by date, hour) as date,
        list(hour order by date, hour) as hour,
        list(digits(boats_per_hour, 3) order by date, hour) as boats_per_hour,
        count(distinct date) as days
    from season_hours
)

select
    first_date::varchar as first_date,
    last_date::varchar as last_date,
    are_hours_inferred,
    (select season_backtest from season_backtest) as backtest,
    hours.*
from season_info
cross join hours
where days > 0
