-- Internal. One row per site with inspections: whether they are of one direction only, as where just entering boats
-- are inspected. A site with under 20 boats follows the others, since so few may all go one way by chance.
-- key: site_id
with counts as (
    select site_id, count(*) as boats, count_if(is_entering) as entering, count_if(not is_entering) as leaving
    from input_inspections
    inner join recorded_ramps using (recorded_ramp)
    group by site_id
),

overall as (
    select sum(boats) as boats, greatest(sum(entering), sum(leaving)) as one_way from counts
),

on_timesheets as (
    select site_id, sum(boats) as boats from shifts_worked group by site_id
)

select
    site_id,
    case
        -- A timesheet that counts far more boats than were recorded must count the other direction too.
        when on_timesheets.boats > 1.5 * counts.boats then false
        when counts.boats >= 20 then coalesce(greatest(entering, leaving) >= 0.98 * counts.boats, false)
        else coalesce(overall.boats >= 20 and overall.one_way >= 0.98 * overall.boats, false)
    end as is_one_way
from counts
left join on_timesheets using (site_id)
cross join overall
