-- One row per species and year after the origin: the new listings to expect in all regions, with 90% intervals.
-- key: species, year
-- materialized: view
with counts as (
    select species, unnest(counts, recursive := true) from forecast_runs where not is_backtest
)

select * exclude (region) from counts where region is null
