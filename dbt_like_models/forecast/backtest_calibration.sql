-- One row per back-test and band of risk: how many of the sites in it were expected to be listed, and how many were.
-- These are the points of a reliability diagram.
-- key: species, origin_year, band_low
with bands as (
    select
        unnest([0, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3])::double as band_low,
        unnest([0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1])::double as band_high
)

select
    backtest_sites.species,
    backtest_sites.origin_year,
    bands.band_low,
    bands.band_high,
    count(*)::integer as candidates,
    stable_sum(backtest_sites.risk) as expected,
    count_if(backtest_sites.was_listed)::integer as observed,
    expected / candidates as mean_risk,
    observed / candidates as share_listed
from backtest_sites
asof inner join bands on backtest_sites.risk >= bands.band_low
group by backtest_sites.species, backtest_sites.origin_year, bands.band_low, bands.band_high
