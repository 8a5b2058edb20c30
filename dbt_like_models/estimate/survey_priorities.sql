-- One row per site that the plausible networks disagree about: how much a further survey there would help.
-- It helps where a station is a close call, many infective boats hang on it, and their number is poorly known.
-- key: species, region, site_id
-- materialized: view
with plan_sizes as (
    select species, region, count(distinct stations) as sizes from station_chances group by species, region
),

close_calls as (
    select
        species,
        region,
        station_chances.site_id,
        stable_sum(least(station_chances.share_chosen, 1 - station_chances.share_chosen) / plan_sizes.sizes)
            as chance_wrong
    from station_chances
    inner join plan_sizes using (species, region)
    group by species, region, station_chances.site_id
),

ends as (
    select species, region, unnest([origin, destination]) as site_id, boats from infested_subnetwork
),

at_stake as (
    select species, region, site_id, stable_sum(boats) as boats from ends group by species, region, site_id
),

priorities as (
    select
        species,
        region,
        site_id,
        -- The error of the site's traffic, and that of the share of it that is infective.
        close_calls.chance_wrong * at_stake.boats * sqrt(
            estimated_traffic.traffic_spread ** 2
            + greatest(estimated_traffic.traffic / at_stake.boats - 1, 0)
            / (gravity_fit.model_weight + estimated_traffic.answers / 2)
        ) as boats_in_doubt
    from close_calls
    inner join at_stake using (species, region, site_id)
    inner join estimated_traffic using (site_id)
    cross join gravity_fit
)

select
    species,
    region,
    site_id,
    boats_in_doubt,
    row_number() over (partition by species, region order by boats_in_doubt desc, site_id)::integer as survey_rank
from priorities
where boats_in_doubt > 0
