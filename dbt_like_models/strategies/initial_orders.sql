-- Internal. One row per site of each initial ranking, in the order that its score and the tie rule give.
-- key: species, region, information, metric, rank
with scores as (
    select species, region, information, 'degree' as metric, node, score from degree_scores
    union all
    select species, region, information, metric, node, score from centrality_scores
),

tops as materialized (
    -- A number is quicker to sort by than the four names of a ranking.
    select species, region, information, metric, max(score) as score, row_number() over ()::integer as ranking
    from scores
    group by species, region, information, metric
),

rounded as (
    select
        tops.ranking,
        node,
        scores.score,
        degree_scores.score > 0 as has_edge,
        -- Rounded, so that floating-point noise never orders two sites.
        coalesce(round(scores.score / nullif(tops.score, 0), 9), 0) as scaled_score
    from scores
    inner join tops using (species, region, information, metric)
    inner join degree_scores using (species, region, information, node)
),

ranked as (
    select
        *,
        -- Nodes are numbered by size, largest first, and then by site id.
        row_number() over (partition by ranking order by scaled_score desc, has_edge desc, node)::integer as rank
    from rounded
)

select species, region, information, metric, ranked.rank, ranked.node, ranked.score, ranked.scaled_score
from ranked
inner join tops using (ranking)
