-- One row per species: what is said beside its forecast, and its back-tests.
select
    species,
    origin_year,
    end_year,
    record,
    warning,
    limits,
    coalesce(has_skill, true) as has_skill,
    (
        select list({
            'origin_year': origin_year, 'end_year': end_year, 'observed': observed, 'expected': expected,
            'low': expected_low, 'high': expected_high, 'hits': hits, 'size_hits': size_hits
        } order by origin_year)
        from backtests
        where backtests.species = forecasts.species
    ) as backtests
-- The union adds a column that older warehouses lack.
from (from forecasts union all by name (select null::boolean as has_skill limit 0)) as forecasts
order by species
