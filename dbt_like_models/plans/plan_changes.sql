-- One row per named plan in staff hours, ramp and shift that has hours in the roster or had them last season.
-- key: plan, site_id, ramp, shift
select plan, unnest(changes, recursive := true)
from plan_answers
