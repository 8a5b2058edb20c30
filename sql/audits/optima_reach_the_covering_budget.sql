-- A region in the study must have an optimum at every budget, and the last must inspect every infective boat that has
-- an end that can be staffed.
with candidates as (
    select site_id from sites where can_staff
),

within_reach as (
    select species, region, sum(boats) as boats
    from infective_matrix
    where origin in (from candidates) or destination in (from candidates)
    group by species, region
)

select species, region, regions.covering_budget, count(optima.stations) as optima, max(optima.boats_inspected) as most
from regions
left join within_reach using (species, region)
left join optima using (species, region)
where regions.in_study
group by species, region, regions.covering_budget, within_reach.boats
having
    count(optima.stations) <> regions.covering_budget
    or coalesce(abs(most - within_reach.boats) > 1e-9 * within_reach.boats, true)
