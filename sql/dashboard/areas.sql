-- One row per region and species, and per named plan: the numbers in its opening sentences.
with curves as (
    select
        species,
        region,
        list(digits(boats_inspected, 9) order by stations) as optimum,
        list(digits(gap, 3) order by stations) as gaps
    from optima
    group by species, region
),

from_outside as (
    select species, region, sum(boats) as boats from infective_matrix where origin = '(outside infested)' group by all
),

mapped as (
    select area, bool_or(x + y is not null) as has_map from area_regions inner join places using (region) group by area
),

threats as (
    select area, area_regions.species, string_agg(distinct label, ', ' order by label) as species_label
    from area_regions
    inner join species_labels on area_regions.threat = species_labels.species
    group by all
)

select
    area,
    species,
    region as label,
    threats.species_label,
    mapped.has_map,
    regions.infective_boats,
    regions.why_left_out,
    curves.optimum,
    case when list_max(curves.gaps) > 0 then curves.gaps end as gaps,
    coalesce(from_outside.boats, 0) as from_outside,
    case when current_stations.stations is not null then {
        'stations': current_stations.stations,
        'boats': current_stations.boats_inspected,
        'to_match': current_stations.stations_to_match
    } end as today,
    -- A page opens at today's number of stations, or failing that at a handful.
    coalesce(nullif(current_stations.stations, 0), least(7, greatest(1, len(curves.optimum) // 2))) as opening_stations,
    null as plan
from area_regions
inner join regions using (species, region)
inner join mapped using (area)
inner join threats using (area, species)
left join curves using (species, region)
left join from_outside using (species, region)
left join current_stations using (species, region)
union all by name
select
    area,
    plans.plan as label,
    threats.species_label,
    mapped.has_map,
    plans.infective_boats,
    1 as opening_stations,
    -- The whole row, since a warehouse from an earlier release has fewer columns.
    plans as plan
from plans
inner join mapped on mapped.area = 'plan:' || plans.plan
inner join threats using (area)
order by plan is not null, label, species
