-- Internal. One row per plan that a refresh ends on: the optimum of each of the four regions with most infective boats,
-- which the species share between them. It has as many stations as today, or else five.
-- key: species, region
with asked as (
    select
        species,
        region,
        regions.infective_boats,
        least(regions.covering_budget, coalesce(nullif(today.stations, 0), 5)) as stations,
        nullif(today.stations, 0) as stations_today,
        today.boats_inspected / regions.infective_boats as share_inspected_today,
        count(*) over (partition by species)::integer as regions
    from regions
    left join current_stations as today using (species, region)
    where regions.in_study
    qualify
        row_number() over (partition by species order by regions.infective_boats desc, region)
        <= greatest(1, 4 // count(distinct species) over ())
),

ends as (
    select species, region, asked.stations, unnest([origin, destination]) as site_id, infective_matrix.boats
    from asked
    inner join infective_matrix using (species, region)
),

seen as (
    select species, region, site_id, stable_sum(boats) as boats
    from ends
    inner join optimal_site_runs using (species, region, site_id)
    where stations between first_stations and last_stations
    group by all
)

select
    asked.*,
    optima.boats_inspected / asked.infective_boats as share_inspected,
    list(seen.site_id order by seen.boats desc, seen.site_id) as site_ids
from asked
inner join optima using (species, region, stations)
inner join seen using (species, region)
group by all
