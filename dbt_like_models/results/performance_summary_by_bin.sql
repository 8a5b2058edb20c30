-- One row per strategy and budget bin: how close it comes to the optimum, over the bin's budgets and regions.
-- key: species, budget_bin, information, metric, method
select species, budget_group as budget_bin, * exclude (species, budget_group)
from pooled_performance
where budget_group in (select budget_group from budget_groups where is_bin)
