-- Internal. One row per requested plan and trip that it counts. An end outside the area, where no station can go, is -1.
-- Replicate 0 is the network that the plan is made for, and the others are the movement files behind it.
-- key: plan, replicate, origin_id, destination_id
-- materialized: view
with networks as (
    select 0 as replicate, origin, destination, boats from movements
    where origin in (select site_id from infestations)
    union all
    select replicate, origin, destination, boats from input_replicates where boats > 0
),

species_at as (
    select site_id, list(species) as species from infestations group by site_id
),

carrying as (
    -- A boat carries the species that its origin has and its destination lacks.
    select networks.*, species.name as species
    from networks
    inner join species_at as origins on networks.origin = origins.site_id
    left join species_at as destinations on networks.destination = destinations.site_id
    cross join unnest(origins.species) as species (name)
    where not coalesce(list_contains(destinations.species, species.name), false)
),

touching as (
    select plan_areas.plan, carrying.* from carrying inner join plan_areas on carrying.destination = plan_areas.site_id
    union all
    select plan_areas.plan, carrying.* from carrying inner join plan_areas on carrying.origin = plan_areas.site_id
    where plan_areas.plan in (select plan from plan_requests where outbound)
),

infective as (
    -- A boat with two of the plan's species counts once.
    select distinct plan, replicate, origin, destination, boats
    from touching
    inner join plan_requests using (plan)
    where list_contains(plan_requests.species, touching.species)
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
