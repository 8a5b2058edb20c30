-- One row per strategy, region and study budget.
-- key: species, region, relative_budget, information, metric, method
with plan_sizes as (
    select species, region, relative_budget, count(*) as sites from study_plans group by all
),

overlaps_with_plan as (
    select species, region, relative_budget, information, metric, method, count(*) as sites
    from study_plans
    inner join budgets using (species, region, relative_budget)
    inner join rankings using (species, region, site_id)
    where rankings.rank <= budgets.stations
    group by all
)

select
    species,
    region,
    relative_budget,
    information,
    metric,
    method,
    stations,
    performance.boats_inspected,
    performance.relative_performance,
    performance.is_proven,
    case
        when metric = 'random' then null
        -- Optima can tie, and a strategy that finds another one is no less right.
        when performance.relative_performance >= 1 then 1
        else 1 - (stations + plan_sizes.sites - 2 * coalesce(overlaps_with_plan.sites, 0)) / regions.sites
    end as accuracy,
    study_ties.share_tied
from budgets
inner join performance using (species, region, stations)
inner join regions using (species, region)
inner join plan_sizes using (species, region, relative_budget)
left join overlaps_with_plan using (species, region, relative_budget, information, metric, method)
left join study_ties using (species, region, relative_budget, information, metric, method)
