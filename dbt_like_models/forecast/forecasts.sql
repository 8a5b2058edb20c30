-- One row per species forecast: its years, and its record, warning and limits in words, to show beside its results.
-- key: species
with contests as (
    select
        species,
        count(*) || if(count(*) = 1, ' back-test', ' back-tests') as tests,
        count(better_rivals) as lost,
        array_to_string(list_sort(list_distinct(flatten(list(string_split(better_rivals, ', '))))), ' or ') as winners
    from backtests
    where verdict <> 'too few to tell'
    group by species
),

outcomes as (
    select
        species,
        stable_sum((risk - was_listed::integer) ** 2) as squared_error,
        count_if(was_listed) * count_if(not was_listed) / count(*) as base_rate_error
    from backtest_sites
    group by species, origin_year
),

-- The Brier skill score of all back-tests together must be positive, and one of them must be large enough to tell.
skilled as (
    select species
    from outcomes
    semi join contests using (species)
    group by species
    having stable_sum(squared_error) < stable_sum(base_rate_error)
),

records as (
    select
        species,
        concat(
            format('In a back-test of all regions together, with the list as of {}, ', origin_year),
            if(is_fallback, 'which was too short to fit, the fallback', 'the forecast'),
            format(' expected {:.{}f} new listings', expected, (expected < 10)::integer),
            format(' by {} and {} came', end_year, observed),
            -- Among 100 sites or fewer, every order has the same hits.
            case when candidates > 100 and observed > 0 then concat(
                format(', {} of them among its 100 highest risks', hits),
                ' (' || nullif(concat_ws(
                    ', ', 'size alone ' || size_hits, 'nearness alone ' || nearness_hits, 'boats alone ' || boats_hits
                ), '') || ')'
            ) end,
            case
                when contests.tests is null then '; there are too few listings or sites to tell how good it is.'
                when contests.lost > 0 then format(
                    '; a simple rival ({} alone) ranked the sites better in {} of {}.',
                    contests.winners, contests.lost, contests.tests
                )
                else format('; no simple rival did better in {}.', contests.tests)
            end
        ) as record
    from backtests
    left join contests using (species)
    where is_headline
)

select
    species,
    forecast_runs.origin_year,
    forecast_runs.end_year,
    forecast_runs.listings_fitted,
    forecast_runs.is_fallback,
    coalesce(records.record, 'There is no back-test: too few listings come before the origin year to tell.') as record,
    forecast_runs.warning,
    concat(
        'This forecasts listing, which can come years after arrival. ',
        case when settings.estimate then 'The boats behind it are estimated. ' end,
        'A history of listings can seldom tell boats from nearness, and it does not say what inspections would change.'
    ) as limits,
    species in (from skilled) as has_skill
from forecast_runs
left join records using (species)
cross join settings
where not forecast_runs.is_backtest
