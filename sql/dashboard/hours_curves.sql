-- One row per named plan in staff hours and number of hours tried.
with totals as (
    select plan, coalesce(infective_boats, all_boats) as total, hours_today, share_inspected_today as share_today
    -- The union adds the columns that older warehouses lack.
    from (
        from plans
        union all by name
        (select 0.0::double as all_boats, 0.0::double as hours_today, 0.0::double as share_inspected_today limit 0)
    )
)

select
    'plan:' || plan as area,
    plan_curves.hours,
    digits(plan_curves.boats_inspected / total, 6) as share,
    total,
    hours_today,
    share_today
from plan_curves
inner join totals using (plan)
where plan in (select plan from area_regions) and total > 0
order by all
