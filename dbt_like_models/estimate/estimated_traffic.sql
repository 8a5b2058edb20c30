-- One row per site if the network is estimated: its boats, and how well they are known.
-- key: site_id
with ends as (
    select unnest([origin_number, destination_number]) as site_number, boats / 2 as boats from estimated_pairs
),

totals as (
    select site_number, stable_sum(boats) as traffic from ends group by site_number
),

reported as (
    select unnest([origin, destination]) as site_id, unnest([departures, arrivals]) as answers from observed_trips
),

heard as (
    select site_id, stable_sum(answers) as answers from reported group by site_id
),

fits as (
    select generate_subscripts(site_fits, 1) - 1 as site_number, unnest(site_fits, recursive := true) from gravity_fit
)

select
    site_id,
    coalesce(estimate_sites.known_traffic, totals.traffic, 0) as traffic,
    coalesce(totals.traffic, 0) / (select stable_sum(traffic) from totals) as traffic_share,
    estimate_sites.known_traffic is not null as is_counted,
    coalesce(heard.answers, 0) as answers,
    coalesce(estimate_sites.known_traffic_sd, fits.log_traffic_sd) as traffic_spread
from estimate_sites
inner join fits using (site_number)
left join totals using (site_number)
left join heard using (site_id)
