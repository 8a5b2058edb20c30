-- One row per species and region, largest first.
select
    regions.*,
    regions.infested_sites / regions.sites as share_infested,
    regions.infective_boats / nullif(regions.boats, 0) as share_infective_boats,
    regions.infective_edges / nullif(regions.edges, 0) as share_infective_edges,
    round(regions.infective_boats - current_stations.boats_inspected, 6) as missed_today
from regions
left join current_stations using (species, region)
order by species, sites desc, region
