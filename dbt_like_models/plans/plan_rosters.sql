-- One row per named plan in staff hours, ramp and staffed shift. A null ramp stands for the unnamed ones.
-- key: plan, site_id, ramp, shift
select plan, generate_subscripts(roster, 1)::integer as position, unnest(roster, recursive := true)
from plan_answers
