-- One row per region and strategy, the optimum among them: boats inspected against stations, as steps from each
-- budget to the next. Past 350,000 points on a page, only the first few budgets and every nth after them are kept.
with points as (
    select species, region, information, metric, method, stations, boats_inspected, metric_label as series
    from performance
    inner join strategies using (information, metric)
    union all
    select species, region, null, null, null, stations, boats_inspected, 'Best possible' from optima
),

shown as (
    select
        points.*,
        max(stations) over (partition by species, points.region, series, information, method) as last,
        ceil(count(*) over (partition by case when scope.by_region then points.region end) / 350000)::integer as stride,
        -- Five digits of the region's total. Steps in this unit are mostly short, which keeps the page small.
        digits(10 ** (floor(log10(regions.infective_boats)) - 4), 1) as unit,
        digits(regions.infective_boats, 6) as total
    from points
    inner join shown_regions using (region)
    inner join regions using (species, region)
    cross join scope
),

kept as (
    select *, round(boats_inspected / unit)::integer as units, units - lag(units, 1, 0) over curve as step
    from shown
    where stations <= 5 or stations % stride = 0 or stations = last
    window curve as (partition by species, region, series, information, method order by stations)
),

ties as (
    select species, region, information, metric, method, avg(share_tied) >= 0.5 as is_tied
    from study_performance
    group by all
)

select
    'region:' || region as area,
    species,
    -- The optimum and random stand beside whichever ranking is chosen.
    nullif(information, 'none') as information,
    nullif(metric, 'random') as metric,
    case when kept.metric <> 'random' then method end as method,
    series,
    coalesce(ties.is_tied, false) as is_tied,
    stride,
    unit,
    total,
    -- Null where they run 1, 2, 3 and so on.
    case when stride > 1 then list(stations order by stations) end as stations,
    list(step order by stations) as step
from kept
left join ties using (species, region, information, metric, method)
group by region, species, kept.information, kept.metric, kept.method, series, ties.is_tied, stride, unit, total
order by area, species, series, information, method
