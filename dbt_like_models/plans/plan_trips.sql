-- Internal. One row per requested plan and trip that it counts. An end outside the area, where no station can go, is -1.
-- Replicate 0 is the network that the plan is made for, and the others are the movement files behind it.
-- key: plan, replicate, origin_id, destination_id
-- materialized: view
with networks as not materialized (
    select 0 as replicate, origin, destination, boats from movements
    union all
    select replicate, origin, destination, boats from input_replicates where boats > 0
),

infested_with as (
    select plan_requests.plan, infestations.site_id, list(infestations.species) as species
    from plan_requests
    inner join infestations on list_contains(plan_requests.species, infestations.species)
    group by plan_requests.plan, infestations.site_id
),

outbound_sources as (
    select plan, site_id from plan_areas where is_infested and plan in (select plan from plan_requests where outbound)
),

touching as (
    select plan, networks.*
    from networks
    inner join plan_areas on networks.destination = plan_areas.site_id
    where networks.origin in (select site_id from infested_with)
    union all
    select sources.plan, networks.*
    from networks
    inner join outbound_sources as sources on networks.origin = sources.site_id
    anti join plan_areas on sources.plan = plan_areas.plan and networks.destination = plan_areas.site_id
),

infective as (
    -- A boat is infective if its origin has a chosen species that its destination lacks.
    select touching.*
    from touching
    inner join infested_with as carried on touching.plan = carried.plan and touching.origin = carried.site_id
    left join infested_with as present on touching.plan = present.plan and touching.destination = present.site_id
    where not coalesce(list_has_all(present.species, carried.species), false)
),

counted as (
    select plan, replicate, origin, destination, boats from infective
    union all
    -- Where infestation is unknown, a roster counts every boat that enters or leaves a site.
    select plan, 0, null, site_id, inspections
    from plan_areas
    inner join site_inspections using (site_id)
    where plan in (select plan from plan_requests where counts_all_boats)
),

weights as (
    select plan, unnest(weights, recursive := true) from plan_requests
)

select
    counted.plan,
    counted.replicate,
    counted.origin as origin_id,
    counted.destination as destination_id,
    coalesce(origins.node, -1) as origin,
    coalesce(destinations.node, -1) as destination,
    counted.boats,
    weights.weight
from counted
left join plan_areas as origins on counted.plan = origins.plan and counted.origin = origins.site_id
left join plan_areas as destinations on counted.plan = destinations.plan and counted.destination = destinations.site_id
left join weights on counted.plan = weights.plan and counted.destination = weights.site_id
