-- Internal. One row per site if the network is estimated: what the estimate knows of it, with the blanks filled.
select
    site_number,
    site_id,
    point,
    position_variance,
    attractions,
    -- A traffic that the user gives is taken as exact, and wins over the one measured from a season's records.
    coalesce(given.traffic, measured.traffic) as known_traffic,
    if(given.traffic is null, measured.log_traffic_sd, 0) as known_traffic_sd
from input_estimate_sites as given
inner join input_ids using (site_id)
inner join estimate_positions using (site_id)
inner join estimate_attractions using (site_id)
left join measured_traffic as measured using (site_id)
