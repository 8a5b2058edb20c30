-- One row per ranking and study budget or bin: each region's performance when ranked once, and recalculated.
select
    species,
    budget_group as "group",
    information,
    metric_label,
    list(region order by region, relative_budget) as region,
    list(round(once.relative_performance, 3) order by region, relative_budget) as initial,
    list(round(again.relative_performance, 3) order by region, relative_budget) as recalculated,
    list(greatest(once.caveat, again.caveat) order by region, relative_budget) as caveat
from study_points as once
inner join study_points as again using (species, region, relative_budget, budget_group, information, metric)
inner join strategies using (information, metric)
where once.method = 'initial' and again.method = 'recalculated'
group by species, budget_group, information, metric_label, slot
order by species, budget_group, slot
