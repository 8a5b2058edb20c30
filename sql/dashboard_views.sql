-- Temporary views and tables for the dashboard's queries, which may also read `scope`: one row, with the page's `region`
-- (null for all), whether it is to be split `by_region`, whether any site `has_degrees`, the `stretch` that turns
-- longitude into distance, and the `firm_share` of plausible networks. `species_labels` has each species' `label`
-- and `position`, and `own_movements` each estimated pair's `own_boats`.
--
-- Each file in dashboard/ is one dataset. A row holds the choices that it answers to (null for any) and a list
-- for each series, which keeps the page small.
create temporary macro digits(amount, count) as printf('%.' || count || 'g', amount::double)::double;

create temporary view shown_regions as
select distinct regions.region from regions, scope where regions.region = coalesce(scope.region, regions.region);

-- The two corners of a map of some points, with a margin that also gives a lone point some extent.
create temporary macro corners(xs, ys) as list_transform(
    [coalesce(nullif(greatest(list_max(xs) - list_min(xs), list_max(ys) - list_min(ys)), 0), 1) / 14],
    lambda margin: [[list_min(xs) - margin, list_min(ys) - margin], [list_max(xs) + margin, list_max(ys) + margin]]
)[1];

-- Degrees if any site has them, and otherwise the projected coordinates.
create temporary table places as
with placed as (
    select
        site_id,
        coalesce(sites.name, site_id) as name,
        sites.region,
        sites.size,
        coalesce(sites.can_staff, true) as can_staff,
        coalesce(has_station and sites.can_staff is not false, false) as has_station,
        111.195 * cos(radians(latitude)) / scope.stretch as km_per_unit,
        case when scope.has_degrees then round(longitude * scope.stretch, 4) else digits(x, 7) end as x,
        case when scope.has_degrees then round(latitude, 4) else digits(y, 7) end as y
    -- The union adds a column that older warehouses lack.
    from (from sites union all by name (select null::boolean as can_staff limit 0)) as sites
    cross join scope
    where scope.region is null or sites.region = scope.region
),

frames as (
    select region, corners(list(x), list(y)) as frame
    from placed
    where can_staff and x + y is not null
    group by region
    having count(*) > 1
)

-- The middle of a Great Lake would dwarf the map, so a far water that cannot be staffed is moved to its edge.
select
    placed.* exclude (x, y),
    coalesce(x not between frame[1][1] and frame[2][1] or y not between frame[1][2] and frame[2][2], false) as is_moved,
    if(is_moved, round(least(greatest(placed.x, frame[1][1]), frame[2][1]), 4), placed.x) as x,
    if(is_moved, round(least(greatest(placed.y, frame[1][2]), frame[2][2]), 4), placed.y) as y
from placed
left join frames using (region);

-- An area is a region, for one species, or a named plan's regions, for any species.
create temporary table area_regions as
select 'region:' || region as area, species, species as threat, region, null as plan
from regions
inner join shown_regions using (region)
union all
select 'plan:' || plan, null, threat, area_region, plan
from plans, unnest(plans.species) as threats (threat), unnest(plans.regions) as parts (area_region), scope
where (scope.region is null and not scope.by_region) or plans.regions = [coalesce(scope.region, area_region)];

create temporary view strategies as
select
    information,
    metric,
    information_levels.label as information_label,
    metrics.label as metric_label,
    100 * information_levels.position + metrics.position as slot
from information_levels
cross join metrics;

-- 1 marks a choice that ties mostly made, and 2 a comparison with an optimum that is not proven.
create temporary view study_points as
select *, case when not is_proven then 2 when share_tied >= 0.5 then 1 else 0 end as caveat
from study_performance
inner join budget_groups using (relative_budget);
