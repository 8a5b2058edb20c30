-- A region in the study must have an optimum at every budget, and the last must inspect all infective boats.
select species, region, regions.covering_budget, count(optima.stations) as optima, max(optima.boats_inspected) as most
from regions
left join optima using (species, region)
where regions.in_study
group by species, region, regions.covering_budget, regions.infective_boats
having
    count(optima.stations) <> regions.covering_budget
    or abs(most - regions.infective_boats) > 1e-9 * regions.infective_boats
