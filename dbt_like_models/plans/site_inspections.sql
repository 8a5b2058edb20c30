-- Internal. One row per site with boats: the inspections that full staffing would make there in a season.
-- It is complete only if a requested plan counts all boats.
-- key: site_id
-- materialized: view
with trips as (
    select unnest([origin, destination]) as site_id, boats
    from movements
    where exists (select 1 from plan_requests where counts_all_boats)
),

trip_ends as (
    select site_id, stable_sum(boats) as boats
    from trips
    group by site_id
),

calibration as (
    -- Records may hold only one direction, so they say how many inspections an arrival or a departure makes.
    select coalesce(stable_sum(inspections) / nullif(stable_sum(boats), 0), 1) as inspections_per_boat
    from measured_traffic
    inner join trip_ends using (site_id)
)

select site_id, coalesce(measured_traffic.inspections, trip_ends.boats * inspections_per_boat) as inspections
from trip_ends
full join measured_traffic using (site_id)
cross join calibration
where coalesce(measured_traffic.inspections, trip_ends.boats) > 0
