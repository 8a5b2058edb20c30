-- Internal. One row per site that can be staffed in each ranked network: its row sum plus its column sum.
-- key: species, region, information, node
with ends as (
    -- A self-trip has both its ends at one site, and so counts twice.
    select species, region, information, unnest([origin_node, destination_node]) as node, weight
    from information_edges
),

degrees as (
    select species, region, information, node, stable_sum(weight) as score
    from ends
    group by species, region, information, node
)

select species, region, information, node, coalesce(degrees.score, 0) as score
from ranked_networks
inner join site_statuses using (species, region)
left join degrees using (species, region, information, node)
where site_statuses.can_staff
