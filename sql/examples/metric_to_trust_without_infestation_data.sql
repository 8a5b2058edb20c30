-- I have boat counts, but do not know which sites are infested. Which ranking should I trust?
-- The lower quartile is what three regions in four reach, as a share of the optimum.
select species, budget_bin, metric, method, median, lower_quartile, share_failed
from performance_summary_by_bin
where information = 'low_ecological' and not decided_by_ties
order by species, budget_bin, lower_quartile desc, median desc, metric, method
