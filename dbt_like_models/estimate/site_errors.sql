-- Internal. One row per site if the network is estimated: the errors from which any plan's interval is worked out.
-- The constants here are round numbers, set on the trials in docs/estimate.md.
-- key: site_id
with fitted as (
    select
        max(parameter_value) filter (where parameter = 'least calibration slope') as least_slope,
        max(parameter_value) filter (where parameter = 'greatest calibration slope') as greatest_slope,
        max(parameter_value) filter (where parameter = 'least spread of errors') as least_sd,
        max(parameter_value) filter (where parameter = 'model weight') as concentration
    from estimate_parameters
),

informed as (
    -- About half of a site's answers are for each direction.
    select *, concentration + answers / 2 as posterior_concentration, ln(nullif(traffic, 0)) as log_traffic
    from estimated_traffic
    cross join fitted
),

overall as (
    select
        -- The log traffic at the end of a mean trip. Sites outside a plan's area are taken to be of that traffic.
        stable_sum(traffic_share * log_traffic) as mean_log_traffic,
        stable_sum(if(is_counted, traffic_share, 0)) as share_counted,
        -- The share of the traffic that both a count and a survey fix, whatever the errors at its other ends.
        stable_sum(if(is_counted, traffic_share * (1 - concentration / posterior_concentration), 0)) as share_fixed
    from informed
)

select
    site_id,
    case
        -- An estimated traffic's spread includes heavy trips, which dispersion covers here, so it is cut by a tenth.
        when not is_counted then greatest(0.9 * traffic_spread * (1 - overall.share_fixed / 2), least_sd)
        -- With no known infestation a plan counts all of a site's boats, wherever they come from.
        when settings.unknown_infestation then traffic_spread
        else greatest(traffic_spread, least_sd)
    end as log_traffic_sd,
    -- The Dirichlet posterior's dispersion, with a design effect of 3 for the heavier tails of real networks.
    traffic / (1 + posterior_concentration / 3) as dispersion,
    coalesce((least_slope - 1) * (log_traffic - overall.mean_log_traffic), 0)
    -- The other sites may all be busier than the counted ones suggest: by up to a fifth, if those have little traffic.
    + if(is_counted or overall.share_counted = 0, 0, 0.2 * (1 - overall.share_counted)) as if_flatter,
    coalesce((greatest_slope - 1) * (log_traffic - overall.mean_log_traffic), 0) as if_steeper
from informed
cross join overall
cross join settings
