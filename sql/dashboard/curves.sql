-- One row per region and strategy, the optimum among them: boats inspected against stations.
-- Past 350,000 points in all, only the first few budgets and every nth after them are kept.
with points as (
    select species, region, information, metric, method, stations, boats_inspected, metric_label as series
    from performance
    inner join strategies using (information, metric)
    union all
    select species, region, null, null, null, stations, boats_inspected, 'Best possible' from optima
),

shown as (
    select points.*, max(stations) over (partition by species, points.region, series, information, method) as last
    from points
    cross join scope
    where points.region = coalesce(scope.region, points.region)
),

thinning as (
    select ceil(count(*) / 350000)::integer as stride from shown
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
    case when shown.metric <> 'random' then method end as method,
    series,
    coalesce(ties.is_tied, false) as is_tied,
    stride,
    -- Null where they run 1, 2, 3 and so on.
    case when stride > 1 then list(stations order by stations) end as stations,
    list(digits(boats_inspected, 5) order by stations) as boats
from shown
cross join thinning
left join ties using (species, region, information, metric, method)
where stations <= 5 or stations % stride = 0 or stations = last
group by region, species, shown.information, shown.metric, shown.method, series, ties.is_tied, stride
order by area, species, series, information, method
