-- One row per species, region and year after the origin: the new listings to expect, with 90% intervals.
-- key: species, region, year
-- materialized: view
with counts as (
    select species, unnest(counts, recursive := true) from forecast_runs where not is_backtest
)

select * from counts where region is not null
