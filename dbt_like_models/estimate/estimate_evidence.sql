-- Internal. One row if the network is estimated: all that the estimate is made from, by site number.
-- materialized: view
with answers as (
    select origins.site_number as origin, destinations.site_number as destination, arrivals, departures
    from observed_trips
    inner join estimate_sites as origins on observed_trips.origin = origins.site_id
    inner join estimate_sites as destinations on observed_trips.destination = destinations.site_id
)

select
    (select list(estimate_sites order by site_number) from estimate_sites) as site_facts,
    (select list(answers) from answers) as answered_pairs,
    attraction_names,
    total_boats
from input_estimate
