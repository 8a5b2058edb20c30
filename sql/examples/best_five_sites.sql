-- Which five sites should my region staff? Add `and region = 'yours'` to see one region.
select species, region, site_id, sites.name, optima.boats_inspected as boats_inspected_by_all
from optimal_sites
inner join optima using (species, region, stations)
inner join regions using (species, region)
inner join sites using (region, site_id)
-- Some regions need fewer than five to inspect every boat.
where stations = least(5, regions.covering_budget)
order by species, region, site_id
