-- Is it worth scoring again after each site is taken? Positive gains say yes.
select
    species,
    information,
    metric,
    avg(again.relative_performance - once.relative_performance) as mean_gain
from study_performance as once
inner join study_performance as again using (species, region, relative_budget, information, metric)
where once.method = 'initial' and again.method = 'recalculated'
group by species, information, metric
order by species, mean_gain desc, information, metric
