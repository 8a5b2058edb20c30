-- One row per site of the stored optimal plan, for each region and number of stations. Other plans may tie.
-- key: species, region, stations, site_id
-- materialized: view
select species, region, unnest(generate_series(first_stations, last_stations))::integer as stations, site_id
from optimal_site_runs
