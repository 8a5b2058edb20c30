-- Which twenty sites are most likely to be listed by the end of the forecast, and is there a station at each?
-- Where forecasts.has_skill is false, read the risks only as an order.
select species, site_risks.year, sites.region, site_id, sites.name, site_risks.risk, sites.has_station
from site_risks
inner join forecasts using (species)
inner join sites using (site_id)
where site_risks.year = forecasts.end_year
qualify row_number() over (partition by species order by site_risks.risk desc, site_id) <= 20
order by species, site_risks.risk desc, site_id
