-- One row per strategy and study budget: how close it comes to the optimum, over the regions.
-- key: species, relative_budget, information, metric, method
select species, budget_groups.relative_budget, pooled_performance.* exclude (species, budget_group)
from pooled_performance
inner join budget_groups using (budget_group)
where not budget_groups.is_bin
