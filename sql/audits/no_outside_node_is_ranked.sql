-- Every site that is ranked or given a station must be a real site of that region.
with picked as (
    select species, region, site_id from rankings
    union
    select species, region, site_id from optimal_site_runs
)

select species, region, site_id
from picked
anti join sites using (region, site_id)
