-- Internal. One row per requested plan: the sites of its area, and the infective trips that they can inspect.
-- key: plan
-- materialized: view
with requested_regions as (
    select plan, unnest(regions) as region from plan_requests
),

infested_with as (
    select plan_requests.plan, infestations.site_id, list(infestations.species) as species
    from plan_requests
    inner join infestations on list_contains(plan_requests.species, infestations.species)
    group by plan_requests.plan, infestations.site_id
),

weights as (
    select plan, unnest(weights, recursive := true) from plan_requests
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
),

area as (
    select
        plan,
        row_number() over (partition by plan order by sites.size desc nulls last, site_id)::integer - 1 as node,
        site_id,
        sites.name,
        region,
        sites.latitude,
        sites.longitude,
        infested_with.species is not null as is_infested,
        site_id in (select site_id from large_waters) as is_large_water,
        coalesce(ranks.rank, 0) as rank,
        coalesce(ranks.score, 0) as score
    from requested_regions
    inner join sites using (region)
    left join infested_with using (plan, site_id)
    left join ranks using (plan, site_id)
),

trips as (
    -- A boat is infective if its origin has a chosen species that its destination lacks.
    -- An end outside the area, where no station can go, gets -1.
    select
        carried.plan,
        coalesce(origins.node, -1) as origin,
        coalesce(destinations.node, -1) as destination,
        movements.boats,
        weights.weight
    from infested_with as carried
    inner join plan_requests on carried.plan = plan_requests.plan
    inner join movements on carried.site_id = movements.origin
    left join infested_with as present on carried.plan = present.plan and movements.destination = present.site_id
    left join area as origins on carried.plan = origins.plan and movements.origin = origins.site_id
    left join area as destinations
        on carried.plan = destinations.plan and movements.destination = destinations.site_id
    left join weights on carried.plan = weights.plan and movements.destination = weights.site_id
    where
        not coalesce(list_has_all(present.species, carried.species), false)
        and (destinations.node is not null or (plan_requests.outbound and origins.node is not null))
),

site_lists as (
    select plan, list(area order by node) as sites from area group by plan
),

trip_lists as (
    select plan, list({'origin': origin, 'destination': destination, 'boats': boats, 'weight': weight}) as trips
    from trips
    group by plan
)

select plan, plan_requests.question, site_lists.sites, trip_lists.trips
from plan_requests
left join site_lists using (plan)
left join trip_lists using (plan)
