-- One row per site: a lake, a port, or any other place that boats come from and go to.
-- key: site_id
select site_id, name, region, size, latitude, longitude, x, y, has_station, cost, coalesce(can_staff, true) as can_staff
from input_sites
