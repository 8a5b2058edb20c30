-- Internal. One row per site if the network is estimated: the errors from which any plan's interval is worked out.
-- key: site_id
with fitted as (
    select
        max(parameter_value) filter (where parameter = 'least calibration slope') as least_slope,
        max(parameter_value) filter (where parameter = 'greatest calibration slope') as greatest_slope,
        max(parameter_value) filter (where parameter = 'least spread of errors') as least_sd,
        max(parameter_value) filter (where parameter = 'model weight') as concentration
    from estimate_parameters
),

overall as (
    select
        -- The log traffic at the end of a mean trip. Sites outside a plan's area are taken to be of that traffic.
        stable_sum(traffic_share * ln(nullif(traffic, 0))) as log_traffic,
        -- The sites that were not counted may all be busier than the counted ones suggest: by up to a fifth, if those
        -- have little of the traffic.
        if(bool_or(is_counted), 0.2 * stable_sum(if(is_counted, 0, traffic_share)), 0) as uncounted_shift
    from estimated_traffic
)

select
    site_id,
    case
        -- An estimated traffic's spread includes heavy trips, which dispersion covers here, so it is cut by a tenth.
        when not is_counted then greatest(0.9 * traffic_spread, least_sd)
        -- With no known infestation a plan counts all of a site's boats, wherever they come from.
        when settings.unknown_infestation then traffic_spread
        else greatest(traffic_spread, least_sd)
    end as log_traffic_sd,
    -- The Dirichlet posterior's, in which about half of a site's answers are for each direction. Real networks have
    -- heavier tails, which a design effect of 3 allows for.
    traffic / (1 + (concentration + answers / 2) / 3) as dispersion,
    (least_slope - 1) * relative_log_traffic + if(is_counted, 0, overall.uncounted_shift) as if_flatter,
    (greatest_slope - 1) * relative_log_traffic as if_steeper
from estimated_traffic
cross join fitted
cross join overall
cross join settings
cross join lateral (select coalesce(ln(nullif(traffic, 0)) - overall.log_traffic, 0) as relative_log_traffic)
