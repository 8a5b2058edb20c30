-- One row per strategy, and for the optimum: each region's curve over relative budget, at up to 25 budgets.
with points as (
    select species, region, information, metric, method, stations, relative_performance as share, is_proven
    from performance
    where metric <> 'random'
    union all
    select species, region, null, null, null, stations, boats_inspected / infective_boats, status = 'optimal'
    from optima
    inner join regions using (species, region)
),

-- Closer together at small budgets, where the curves bend.
kept as (
    select distinct species, region, sites, covering_budget, greatest(1, round(covering_budget * (step / 25) ** 2)) as stations
    from regions, range(1, 26) as steps (step)
),

curves as (
    select
        species,
        information,
        metric,
        method,
        region,
        sites,
        bool_and(is_proven) as is_proven,
        list(round(stations / covering_budget, 3) order by stations) as x,
        list(round(share, 3) order by stations) as y
    from points
    inner join kept using (species, region, stations)
    group by all
)

select
    species,
    information,
    metric,
    method,
    list(region order by region) as region,
    list(sites order by region) as sites,
    list(is_proven::integer order by region) as is_proven,
    list(x order by region) as x,
    list(y order by region) as y
from curves
group by all
order by species, information, metric, method
