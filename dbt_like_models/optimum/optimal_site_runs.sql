-- One row per site and unbroken run of budgets at which the stored optimal plan has a station there.
-- key: species, region, site_id, first_stations
with runs as (
    select species, region, stations as first_stations, unnest(runs_begun) as run
    from optimum_curves
)

select runs.species, runs.region, site_statuses.site_id, runs.first_stations, runs.run.last_stations
from runs
inner join site_statuses
    on runs.species = site_statuses.species and runs.region = site_statuses.region and runs.run.node = site_statuses.node
