-- Internal. One row per strategy and group of budgets: the statistics that both summaries report.
-- key: species, budget_group, information, metric, method
with results as (
    select
        species,
        budget_group,
        information,
        metric,
        method,
        region,
        relative_performance,
        share_tied,
        is_proven,
        relative_performance < settings.failure_threshold as is_failure,
        -- Results have 9 decimals, so a quartile has 11. Rounding keeps noise from lifting it above its equals.
        round(
            quantile_cont(relative_performance, 0.25)
                over (partition by species, budget_group, information, metric, method),
            11
        ) as lower_quartile
    from study_performance
    inner join budget_groups using (relative_budget)
    cross join settings
)

select
    species,
    budget_group,
    information,
    metric,
    method,
    count(distinct region)::integer as regions,
    quantile_cont(relative_performance, 0.5) as median,
    lower_quartile,
    coalesce(
        stable_sum(case when relative_performance < lower_quartile then relative_performance end)
        / nullif(count(*) filter (where relative_performance < lower_quartile), 0),
        lower_quartile
    ) as mean_below_lower_quartile,
    count(*) filter (where relative_performance >= 1) / count(*) as share_perfect,
    count(*) filter (where is_failure) / count(*) as share_failed,
    stable_sum(share_tied) / count(*) as mean_share_tied,
    coalesce(mean_share_tied >= 0.5, false) as decided_by_ties,
    bool_and(is_proven) as is_proven
from results
group by species, budget_group, information, metric, method, lower_quartile
