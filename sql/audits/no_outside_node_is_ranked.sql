-- Every site that is ranked or given a station must be a real site of that region, and one that can be staffed.
with picked as (
    select species, region, site_id from rankings
    union
    select species, region, site_id from optimal_site_runs
)

select species, region, site_id
from picked
anti join (from sites where can_staff) using (region, site_id)
