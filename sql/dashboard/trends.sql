-- One row per fitted quantile line, with its two ends.
with spans as (
    select species, 'sites' as predictor, [min(sites), max(sites)]::double[] as x from regions where in_study group by all
    union all
    select species, 'average_degree', [min(average_degree), max(average_degree)] from regions where in_study group by all
    union all
    select distinct species, 'relative_budget', [0, 1] from regions
),

reach as (
    select species, max(stations / covering_budget) as recalculated
    from budgets
    inner join regions using (species, region)
    group by species
),

lines as (
    select
        regressions.*,
        case
            when predictor = 'relative_budget' and method = 'recalculated' then [0, reach.recalculated]
            else spans.x
        end as x
    from regressions
    inner join spans using (species, predictor)
    inner join reach using (species)
    where slope is not null
)

select
    species,
    relative_budget::varchar as budget,
    information,
    metric,
    method,
    predictor,
    tau,
    case when tau = 0.5 then 'Median' else 'Lower quartile' end || ': ' || case
        when not is_significant then 'no significant trend'
        when slope > 0 then 'rises significantly'
        else 'falls significantly'
    end as line,
    printf('%.3g (95%% interval %.3g to %.3g)', slope, slope_low, slope_high) as slope,
    x,
    [digits(intercept + lines.slope * x[1], 5), digits(intercept + lines.slope * x[2], 5)] as y
from lines
where metric <> 'random'
order by species, predictor, budget, information, metric, method, tau
