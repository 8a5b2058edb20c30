-- Internal. One row per site if the network is estimated: what the estimate knows of it, with the blanks filled.
select site_number, site_id, point, position_variance, attractions, input_estimate_sites.traffic as known_traffic
from input_estimate_sites
inner join input_ids using (site_id)
inner join estimate_positions using (site_id)
inner join estimate_attractions using (site_id)
