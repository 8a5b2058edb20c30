-- Where would moving today's stations gain most? Needs has_station in the sites file.
select
    species,
    region,
    stations,
    boats_inspected,
    best_boats_inspected,
    best_boats_inspected - boats_inspected as boats_gained,
    stations_to_match
from current_stations
where stations > 0
order by species, boats_gained desc, region
