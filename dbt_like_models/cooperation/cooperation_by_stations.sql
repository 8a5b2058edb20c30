-- One row for 1, 2 and 3 stations in each region of the study: every region planning alone, against as many stations
-- placed as one plan. Both are scored on all infective boats that arrive in any region.
-- key: species, stations_per_region
select species, regional_budget::integer as stations_per_region, * exclude (species, is_share, regional_budget)
from statewide_optima
where not is_share
