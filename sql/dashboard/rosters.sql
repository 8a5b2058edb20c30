-- One row per named plan in staff hours, ramp and staffed shift.
-- It takes whatever columns there are, since the ramps are not named in an older warehouse.
select 'plan:' || plan as area, * exclude (plan, position)
from plan_rosters
where plan in (select plan from area_regions)
order by area, position
