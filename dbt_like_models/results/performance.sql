-- One row per strategy, region and number of stations that has an optimum and that the ranking reaches.
-- key: species, region, information, metric, method, stations
with curves as (
    select species, region, information, metric, method, stations, boats_inspected from ranking_curves
    union all
    select species, region, 'none', 'random', 'initial', stations, boats_inspected from random_curves
)

select
    species,
    region,
    curves.information,
    curves.metric,
    curves.method,
    stations,
    curves.boats_inspected,
    round(curves.boats_inspected / optima.boats_inspected, 9) as relative_performance,
    optima.status = 'optimal' as is_proven
from curves
inner join optima using (species, region, stations)
