-- One row per species and earlier origin: how the forecast from there fared, beside three simple rivals.
-- `skill` is the Brier skill score, 1 - the Brier score of the risks / that of the observed base rate. See Brier (1950),
-- Verification of forecasts expressed in terms of probability, Monthly Weather Review 78, 1-3.
-- key: species, origin_year
with outcomes as (
    select
        species,
        origin_year,
        count(*)::integer as candidates,
        count_if(was_listed)::integer as observed,
        stable_sum((risk - was_listed::integer) ** 2) as squared_error
    from backtest_sites
    group by species, origin_year
),

orders as (
    select
        species,
        origin_year,
        map(list(contender), list({'auc': auc, 'hits': hits})) as of_each
    from backtest_orders
    group by species, origin_year
),

asked as (
    select species, end_year - origin_year as years from forecast_runs where not is_backtest
),

scored as (
    select
        species,
        origin_year,
        forecast_runs.end_year,
        forecast_runs.is_fallback,
        outcomes.candidates,
        outcomes.observed,
        forecast_runs.counts[-1].expected_by_year as expected,
        forecast_runs.counts[-1].by_year_low as expected_low,
        forecast_runs.counts[-1].by_year_high as expected_high,
        orders.of_each['forecast'].auc as auc,
        orders.of_each['forecast'].hits as hits,
        1 - outcomes.squared_error / nullif(observed * (1 - observed / candidates), 0) as skill,
        orders.of_each['size'].auc as size_auc,
        orders.of_each['size'].hits as size_hits,
        orders.of_each['nearness'].auc as nearness_auc,
        orders.of_each['nearness'].hits as nearness_hits,
        orders.of_each['boats'].auc as boats_auc,
        orders.of_each['boats'].hits as boats_hits,
        abs(forecast_runs.end_year - origin_year - asked.years) as years_unlike_forecast
    from forecast_runs
    inner join outcomes using (species, origin_year)
    inner join orders using (species, origin_year)
    inner join asked using (species)
),

judged as (
    select
        *,
        -- Under ten of either kind, one site's luck moves the scores more than the contenders differ.
        least(observed, candidates - observed) >= 10 as can_tell,
        nullif(concat_ws(
            ', ',
            case when size_auc > auc or size_hits > hits then 'size' end,
            case when nearness_auc > auc or nearness_hits > hits then 'nearness' end,
            case when boats_auc > auc or boats_hits > hits then 'boats' end
        ), '') as better_rivals
    from scored
)

select
    * exclude (can_tell, years_unlike_forecast),
    case
        when not can_tell then 'too few to tell'
        when better_rivals is not null then 'a rival did better'
        else 'no rival did better'
    end as verdict,
    -- The test most like the forecast itself, chosen without a look at its scores.
    row_number() over (
        partition by species order by can_tell desc, years_unlike_forecast, origin_year
    ) = 1 as is_headline
from judged
