-- One row if there are records: the dates of the latest season, and the hours that were paid in its year.
with worked as (
    select
        year(starts_at) as year,
        min(starts_at)::date as first_date,
        max(starts_at)::date as last_date,
        sum(date_diff('second', starts_at, ends_at)) / 3600 as hours_paid,
        bool_or(is_inferred) as are_hours_inferred,
        count(*) over ()::integer as seasons
    from shifts_worked
    group by 1
    qualify year = max(year) over ()
),

calendar as (
    select unnest(range(make_date(year, 1, 1), make_date(year + 1, 1, 1), interval 1 day))::date as date from worked
),

chosen as (
    select min(date) as first_date, max(date) as last_date
    from calendar
    inner join input_season on 100 * month(date) + day(date) between input_season.first_day and input_season.last_day
)

select
    coalesce(chosen.first_date, worked.first_date) as first_date,
    coalesce(chosen.last_date, worked.last_date) as last_date,
    seasons,
    hours_paid,
    are_hours_inferred
from worked
cross join chosen
