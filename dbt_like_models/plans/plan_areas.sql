-- Internal. One row per requested plan and site of its area, numbered in the order that breaks ties.
-- key: plan, site_id
with requested_regions as (
    select plan, unnest(regions) as region from plan_requests
),

infested as (
    select distinct plan_requests.plan, infestations.site_id
    from plan_requests
    inner join infestations on list_contains(plan_requests.species, infestations.species)
),

ranks as (
    select plan_requests.plan, rankings.site_id, rankings.rank, rankings.score
    from plan_requests
    inner join rankings
        on plan_requests.species[1] = rankings.species
        and plan_requests.regions[1] = rankings.region
        and plan_requests.metric = rankings.metric
        and plan_requests.information = rankings.information
    where rankings.method = 'initial'
)

select
    plan,
    row_number() over (partition by plan order by sites.size desc nulls last, site_id)::integer - 1 as node,
    site_id,
    sites.name,
    region,
    sites.latitude,
    sites.longitude,
    infested.plan is not null as is_infested,
    site_id in (select site_id from large_waters) as is_large_water,
    coalesce(ranks.rank, 0) as rank,
    coalesce(ranks.score, 0) as score,
    site_errors.log_traffic_sd,
    site_errors.dispersion,
    site_errors.if_flatter,
    site_errors.if_steeper
from requested_regions
inner join sites using (region)
left join infested using (plan, site_id)
left join ranks using (plan, site_id)
left join site_errors using (site_id)
