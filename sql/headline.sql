-- The table that a refresh ends with: each initial ranking at the study budget nearest 0.1.
select
    species,
    relative_budget,
    information,
    metric,
    regions,
    median,
    lower_quartile,
    share_failed,
    decided_by_ties,
    is_proven
from performance_summary
inner join information_levels using (information)
inner join metrics using (metric)
where method = 'initial'
qualify rank() over (order by abs(relative_budget - 0.1), relative_budget) = 1
order by species, information_levels.position, metrics.position
