-- At each study budget, the sites in the stored plan must inspect the boats that optima states.
with ends as (
    select species, region, origin, destination, boats, unnest([origin, destination]) as site_id
    from infective_matrix
),

met as (
    select distinct species, region, relative_budget, origin, destination, boats
    from ends
    inner join study_plans using (species, region, site_id)
),

recounted as (
    select species, region, relative_budget, sum(boats) as boats from met group by all
)

select species, region, relative_budget, optima.boats_inspected, recounted.boats
from budgets
inner join optima using (species, region, stations)
left join recounted using (species, region, relative_budget)
where abs(optima.boats_inspected - coalesce(recounted.boats, 0)) > 1e-9 * optima.boats_inspected
