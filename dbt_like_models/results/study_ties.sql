-- Internal. One row per ranking and study budget: how much of its choice the tie rule made.
-- key: species, region, relative_budget, information, metric, method
with first_left_out as (
    select species, region, relative_budget, information, metric, scaled_score
    from budgets
    inner join initial_orders using (species, region)
    where rank = stations + 1
),

choices as (
    select
        species,
        region,
        relative_budget,
        information,
        metric,
        'initial' as method,
        initial_orders.scaled_score = first_left_out.scaled_score as is_tied
    from budgets
    inner join initial_orders using (species, region)
    left join first_left_out using (species, region, relative_budget, information, metric)
    where rank <= stations
    union all
    select species, region, relative_budget, information, metric, 'recalculated', is_tied
    from budgets
    inner join recalculated_orders using (species, region)
    where rank <= stations
)

select
    species,
    region,
    relative_budget,
    information,
    metric,
    method,
    count(*) filter (where is_tied) / count(*) as share_tied
from choices
group by all
