-- How many stations does each region need to inspect half of its infective boats, and to inspect all?
select species, region, min(optima.stations) as for_half, regions.covering_budget as for_all
from optima
inner join regions using (species, region)
where optima.boats_inspected >= 0.5 * regions.infective_boats
group by species, region, regions.covering_budget
order by species, for_half desc, region
