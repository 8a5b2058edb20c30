-- Which sites join the best plan early, and stay in it through every larger budget?
select species, region, site_id, sites.name, optimal_site_runs.first_stations as joins_at
from optimal_site_runs
inner join regions using (species, region)
inner join sites using (region, site_id)
where optimal_site_runs.first_stations <= 5 and optimal_site_runs.last_stations = regions.covering_budget
order by species, region, joins_at, site_id
