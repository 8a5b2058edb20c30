-- One row per station of each named plan, or per site that its roster staffs.
-- key: plan, site_id
select plan, unnest(sites, recursive := true)
from plan_answers
