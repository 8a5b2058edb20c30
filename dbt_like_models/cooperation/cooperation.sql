-- One row per study budget: every region planning alone, against as many stations placed as one plan.
-- Both are scored on all infective boats that arrive in any region.
-- key: species, relative_budget
select species, regional_budget as relative_budget, * exclude (species, is_share, regional_budget)
from statewide_optima
where is_share
