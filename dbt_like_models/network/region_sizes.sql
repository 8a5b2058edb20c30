-- Internal. One row per species and region: how many sites it has.
-- key: species, region
select
    species,
    region,
    count(*)::integer as sites,
    count(*) filter (where can_staff)::integer as candidate_sites,
    count(*) filter (where is_infested)::integer as infested_sites
from site_statuses
where region is not null
group by species, region
