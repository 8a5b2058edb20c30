-- No strategy may inspect more boats than a proven optimum with as many stations.
select species, region, information, metric, method, stations, performance.boats_inspected
from performance
inner join optima using (species, region, stations)
where optima.status = 'optimal' and performance.boats_inspected > optima.boats_inspected * (1 + 1e-9)
