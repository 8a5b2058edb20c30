-- Internal. One row per site of the stored optimal plan at each study budget.
-- key: species, region, relative_budget, site_id
select species, region, budgets.relative_budget, optimal_site_runs.site_id
from budgets
inner join optimal_site_runs using (species, region)
where budgets.stations between optimal_site_runs.first_stations and optimal_site_runs.last_stations
