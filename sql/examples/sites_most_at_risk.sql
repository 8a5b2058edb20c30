-- Which twenty uninfested sites receive the most infective boats?
select species, sites.region, sites.site_id, sites.name, sum(infested_subnetwork.boats) as infective_boats
from infested_subnetwork
inner join sites on infested_subnetwork.destination = sites.site_id
group by species, sites.region, sites.site_id, sites.name
qualify row_number() over (partition by species order by infective_boats desc, sites.site_id) <= 20
order by species, infective_boats desc, sites.site_id
