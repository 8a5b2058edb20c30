-- One row per strategy and study budget or bin: its summary, its two boxes, and a point for each region.
with ranged as (
    select
        *,
        quantile_cont(relative_performance, [0.25, 0.5, 0.75]) over pool as by_performance,
        quantile_cont(accuracy, [0.25, 0.5, 0.75]) over pool as by_accuracy
    from study_points
    window pool as (partition by species, budget_group, information, metric, method)
),

boxes as (
    select
        species,
        budget_group,
        is_bin,
        information,
        metric,
        method,
        -- Whiskers reach the furthest point within 1.5 times the box's length.
        any_value(by_performance) || [
            min(relative_performance) filter (where relative_performance >= 2.5 * by_performance[1] - 1.5 * by_performance[3] - 1e-9),
            max(relative_performance) filter (where relative_performance <= 2.5 * by_performance[3] - 1.5 * by_performance[1] + 1e-9)
        ] as performance_box,
        any_value(by_accuracy) || [
            min(accuracy) filter (where accuracy >= 2.5 * by_accuracy[1] - 1.5 * by_accuracy[3] - 1e-9),
            max(accuracy) filter (where accuracy <= 2.5 * by_accuracy[3] - 1.5 * by_accuracy[1] + 1e-9)
        ] as accuracy_box,
        list(region order by region, relative_budget) as region,
        list(round(relative_performance, 3) order by region, relative_budget) as performance,
        list(round(accuracy, 3) order by region, relative_budget) as accuracy,
        list(caveat order by region, relative_budget) as caveat
    from ranged
    group by all
)

select
    boxes.* exclude (budget_group, is_bin, method),
    budget_group as "group",
    case when is_bin then 'pooled' else budget_group end as budget,
    case when metric <> 'random' then method end as method,
    strategies.* exclude (information, metric),
    pooled_performance.* exclude (species, budget_group, information, metric, method),
    -- The ranking to trust at each level is the one with the best bad cases, or failing that the fewest ties.
    row_number() over (
        partition by species, budget_group, information, method
        order by case when decided_by_ties then mean_share_tied else 0 end, lower_quartile desc, median desc, slot
    ) = 1 as is_best
from boxes
inner join strategies using (information, metric)
inner join pooled_performance using (species, budget_group, information, metric, method)
order by species, "group", slot, method
