-- One row per region of an estimated network: how wrong each site's boats may be, from which a plan's range follows.
select
    'region:' || region as area,
    list(site_id order by site_id) as site_id,
    list(digits(log_traffic_sd, 7) order by site_id) as log_traffic_sd,
    list(digits(dispersion, 7) order by site_id) as dispersion,
    list(digits(if_flatter, 7) order by site_id) as if_flatter,
    list(digits(if_steeper, 7) order by site_id) as if_steeper
from site_errors
inner join places using (site_id)
where region is not null
group by region
order by region
