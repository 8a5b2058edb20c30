-- Internal. One row per requested plan: all that its solver needs, as lists. A site is its number in plan_areas.
-- key: plan
-- materialized: view
with site_lists as (
    select plan, list(plan_areas order by node) as sites from plan_areas group by plan
),

trip_lists as (
    select
        plan,
        list(struct_pack(origin, destination, boats, weight)) filter (where replicate = 0) as trips,
        list(struct_pack(replicate, origin, destination, boats)) filter (where replicate > 0) as replicates
    from plan_trips
    group by plan
),

ramp_lists as (
    select plan, list(struct_pack(node, ramp, ramp_name, ramps, ramp_share, has_records) order by node, ramp) as ramps
    from plan_areas
    inner join site_ramps using (site_id)
    group by plan
),

worked_lists as (
    select plan, list(struct_pack(node, ramp, shift, hours_paid, share_met) order by node, ramp, shift) as worked
    from plan_areas
    inner join hours_worked using (site_id)
    group by plan
)

select
    plan,
    plan_requests.question,
    site_lists.sites,
    trip_lists.trips,
    trip_lists.replicates,
    (select list(struct_pack(shift, hours, share) order by shift_number) from season_shifts) as shifts,
    ramp_lists.ramps,
    worked_lists.worked
from plan_requests
left join site_lists using (plan)
left join trip_lists using (plan)
left join ramp_lists using (plan)
left join worked_lists using (plan)
