-- One row per site and clock hour of the latest season in which it was staffed.
-- key: site_id, date, hour
-- materialized: view
select site_id, date, hour, stable_sum(hours_staffed) as hours_staffed
from spell_hours
inner join season_hours using (date, hour)
group by site_id, date, hour
