-- Internal. One row per clock hour of a spell whose boats were counted. Where the inspections give every boat's time,
-- each hour has its own count. Otherwise the timesheet's, or the larger of the two, stands for the whole spell.
-- key: spell, date, hour
with recorded_dates as (
    select year(date) as year, min(date) as first_date, max(date) as last_date from input_inspections group by 1
),

recorded as (
    select spell, stable_sum(boats) as boats, bool_and(hour is not null) as are_timed from spell_boats group by spell
),

counts as (
    select
        spell,
        -- Outside the dates that the inspections cover, a spell with none may have had boats all the same.
        case
            when spells.starts_at::date between first_date and last_date then coalesce(recorded.boats, 0)
            else recorded.boats
        end as inspected,
        greatest(inspected, spells.boats) as counted,
        coalesce(inspected = counted and coalesce(recorded.are_timed, true), false) as is_own_count
    from spells
    left join recorded using (spell)
    left join recorded_dates on year(spells.starts_at) = recorded_dates.year
)

select
    spell,
    spell_hours.ramp_number,
    date,
    hour,
    spell_hours.hours_staffed,
    case when counts.is_own_count then coalesce(spell_boats.boats, 0) else counts.counted end as boats,
    counts.is_own_count
from spell_hours
inner join counts using (spell)
left join spell_boats using (spell, date, hour)
where counts.counted is not null and spell_hours.ramp_number is not null
