-- Internal. One row per back-test and way to order its sites: the area under its ROC curve (AUC), and its hits.
-- key: species, origin_year, contender
-- materialized: view
with scores as (
    select
        species,
        origin_year,
        site_id,
        was_listed,
        unnest(['forecast', 'size', 'nearness', 'boats']) as contender,
        unnest([risk, coalesce(size, '-inf'::double), -km_to_listed, infective_boats]) as score
    from backtest_sites
),

places as (
    select
        *,
        -- Equal scores share the mean of their ranks, which makes a tie count half.
        (rank() over rising + count(*) over rising) / 2 as mean_rank,
        row_number() over (partition by species, origin_year, contender order by score desc, site_id) as place
    from scores
    window rising as (partition by species, origin_year, contender order by score)
)

select
    species,
    origin_year,
    contender,
    -- Mann and Whitney's U, as a share of the pairs of a listed and an unlisted site.
    (avg(mean_rank) filter (where was_listed) - (count_if(was_listed) + 1) / 2)
    / nullif(count_if(not was_listed), 0) as auc,
    count_if(was_listed and place <= 100)::integer as hits
from places
group by species, origin_year, contender
-- A rival that scores all sites alike, as size does where there is none, has no order.
having contender = 'forecast' or min(score) < max(score)
