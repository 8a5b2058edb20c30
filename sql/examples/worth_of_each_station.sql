-- What does each of the first ten stations add, if the plan is made afresh each time?
select
    species,
    region,
    stations,
    boats_inspected,
    boats_inspected - lag(boats_inspected, 1, 0) over (partition by species, region order by stations) as boats_added
from optima
where stations <= 10
order by species, region, stations
