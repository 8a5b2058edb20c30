-- One row per site, not yet surveyed, that the plausible networks disagree about: how much a survey there would help.
-- It helps where a station is a close call. It helps more where many boats pass, as their answers tell of other sites.
-- key: species, region, site_id
-- materialized: view
with plan_sizes as (
    select species, region, count(distinct stations) as sizes from station_chances group by species, region
),

close_calls as (
    select
        species,
        region,
        site_id,
        -- The standard deviation of whether the site is chosen, as a mean over the sizes of plan.
        stable_sum(sqrt(share_chosen * (1 - share_chosen)) / plan_sizes.sizes) as choice_sd
    from station_chances
    inner join plan_sizes using (species, region)
    group by species, region, site_id
)

select
    species,
    region,
    site_id,
    close_calls.choice_sd * estimated_traffic.traffic as boats_in_doubt,
    row_number() over (partition by species, region order by boats_in_doubt desc, site_id)::integer as survey_rank
from close_calls
inner join estimated_traffic using (site_id)
-- A first survey teaches far more than a second. A handful of answers is no survey.
where close_calls.choice_sd > 0 and estimated_traffic.answers < 30
