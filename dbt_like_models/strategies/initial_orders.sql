-- Internal. One row per site of each initial ranking, in the order that its score and the tie rule give.
-- key: species, region, information, metric, rank
with scores as (
    select species, region, information, 'degree' as metric, node, score from degree_scores
    union all
    select species, region, information, metric, node, score from centrality_scores
),

tops as (
    select species, region, information, metric, max(score) as score from scores group by all
),

rounded as (
    select
        scores.*,
        degree_scores.score > 0 as has_edge,
        -- Rounded, so that floating-point noise never orders two sites.
        coalesce(round(scores.score / nullif(tops.score, 0), 9), 0) as scaled_score
    from scores
    inner join tops using (species, region, information, metric)
    inner join degree_scores using (species, region, information, node)
)

select
    species,
    region,
    information,
    metric,
    -- Nodes are numbered by size, largest first, and then by site id.
    row_number() over (
        partition by species, region, information, metric
        order by scaled_score desc, has_edge desc, node
    )::integer as rank,
    node,
    score,
    count(*) over (partition by species, region, information, metric order by scaled_score desc)::integer
        as last_equal_rank
from rounded
