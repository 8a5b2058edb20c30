-- One row per area: its sites, busiest first, each with the runs of budgets at which it is chosen.
with traffic as (
    select site_id, sum(boats) as boats
    from (select unnest(list_distinct([origin, destination])) as site_id, boats from movements)
    group by site_id
),

seen as (
    select species, region, site_id, sum(boats) as boats
    from (select species, region, unnest([origin, destination]) as site_id, boats from infective_matrix)
    group by all
),

runs as (
    select species, site_id, list([first_stations, last_stations] order by first_stations) as runs
    from optimal_site_runs
    group by all
),

members as (
    select area, area_regions.species, plan, places.*, bool_or(infestations.site_id is not null) as is_infested
    from area_regions
    inner join places using (region)
    left join infestations on area_regions.threat = infestations.species and places.site_id = infestations.site_id
    group by all
),

described as (
    select
        members.*,
        coalesce(traffic.boats, 0) as traffic,
        row_number() over (
            partition by area, members.species order by size desc nulls last, digits(traffic.boats, 6) desc, site_id
        ) as size_rank,
        case when plan is null then coalesce(seen.boats, 0) else plan_sites.boats_seen end as seen,
        case when plan_sites.site_id is not null then [[0, 2147483647]] else coalesce(runs.runs, []) end as runs
    from members
    left join traffic using (site_id)
    left join seen using (species, region, site_id)
    left join runs using (species, site_id)
    left join plan_sites using (plan, site_id)
)

select
    area,
    species,
    list(site_id order by traffic desc, site_id) as site_id,
    list(name order by traffic desc, site_id) as name,
    list(x order by traffic desc, site_id) as x,
    list(y order by traffic desc, site_id) as y,
    list(digits(traffic, 6) order by traffic desc, site_id) as traffic,
    list(digits(seen, 6) order by traffic desc, site_id) as seen,
    list(case when unknown_infestation then 2 else is_infested::integer end order by traffic desc, site_id) as infested,
    list(has_station::integer order by traffic desc, site_id) as today,
    list(runs order by traffic desc, site_id) as runs,
    list(can_staff::integer order by traffic desc, site_id) as can_staff,
    list(size_rank order by traffic desc, site_id) as size_rank,
    digits(median(km_per_unit), 4) as km_per_unit,
    list(is_moved::integer order by traffic desc, site_id) as is_moved,
    corners(list(x), list(y)) as corners
from described
cross join settings
group by area, species
order by area, species
