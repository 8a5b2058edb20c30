-- One row per species and region: its sites, each with its risk in every year ahead, or none if it is already listed.
with by_site as (
    select species, site_id, list(digits(risk, 5) order by year) as risks from site_risks group by species, site_id
)

select
    'region:' || coalesce(region, '') as part,
    forecasts.species,
    region,
    forecasts.origin_year + 1 as first_year,
    max(risks[-1]) as highest,
    list(site_id order by site_id) as site_id,
    list(name order by site_id) as name,
    list(x order by site_id) as x,
    list(y order by site_id) as y,
    list(risks order by site_id) as risks,
    digits(median(km_per_unit), 4) as km_per_unit,
    corners(list(x), list(y)) as corners
from forecasts
cross join places
left join by_site using (species, site_id)
group by region, forecasts.species, forecasts.origin_year
order by part, forecasts.species
