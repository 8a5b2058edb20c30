-- Internal. One row per movement file and pair whose boats are infective for some species. Empty with one file.
-- key: replicate, origin, destination
-- materialized: view
select trips.replicate, origins.site_id as origin, destinations.site_id as destination, trips.boats
from input_replicate_movements as trips
inner join input_ids as origins on trips.origin_number = origins.site_number
inner join input_ids as destinations on trips.destination_number = destinations.site_number
