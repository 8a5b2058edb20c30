-- One row per site of each strategy's ranking, which has only sites that can be staffed.
-- A plan of k stations takes ranks 1 to k.
-- key: species, region, information, metric, method, rank
with orders as (
    select species, region, information, metric, 'initial' as method, rank, node, score from initial_orders
    union all
    select species, region, information, metric, 'recalculated', rank, node, score from recalculated_orders
)

select species, region, orders.information, orders.metric, orders.method, orders.rank, site_statuses.site_id, orders.score
from orders
inner join site_statuses using (species, region, node)
