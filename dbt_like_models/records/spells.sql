-- Internal. One row per spell: a time in which a ramp was staffed without a break, by one or several inspectors.
-- key: spell
with ordered as (
    select
        site_id,
        ramp,
        starts_at,
        ends_at,
        boats,
        starts_at >= max(ends_at) over (
            partition by site_id, ramp order by starts_at, ends_at rows between unbounded preceding and 1 preceding
        ) as follows_a_break
    from shifts_worked
),

numbered as (
    select *, count(*) filter (where follows_a_break) over (partition by site_id, ramp order by starts_at) as run
    from ordered
)

select
    row_number() over (order by site_id, ramp, run)::integer as spell,
    site_id,
    ramp,
    min(starts_at) as starts_at,
    max(ends_at) as ends_at,
    -- Inspectors who work together each count their own boats. A count of a part of the spell is none of the whole.
    case
        when min(starts_at) filter (where boats is not null) = min(starts_at)
            and max(ends_at) filter (where boats is not null) = max(ends_at)
            then stable_sum(boats)
    end as boats,
    list({'starts_at': starts_at, 'ends_at': ends_at} order by starts_at, ends_at) as paid_shifts
from numbered
group by site_id, ramp, run
