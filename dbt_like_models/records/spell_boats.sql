-- Internal. One row per spell and clock hour with inspections. Boats with no time have a null hour, and those that came
-- outside every spell a null spell. A boat that fits several spells, for want of a ramp or a time, is shared among them.
with open_spells as (
    select
        spell,
        site_id,
        ramp,
        starts_at,
        ends_at,
        -- A boat that is written down in a shift's last minute is of that shift, unless the next has begun.
        least(ends_at + interval 1 minute, lead(starts_at) over (partition by site_id, ramp order by spell)) as closes_at
    from spells
),

spell_days as (
    select *, unnest(range(starts_at::date::timestamp, closes_at, interval 1 day))::date as date from open_spells
),

staffing as (
    select site_id, year(starts_at) as year, list(distinct ramp) as ramps, bool_or(ramp is null) as has_unnamed
    from spells
    group by all
),

ramps_to_match as (
    -- A timesheet that names no ramp may be of any.
    select
        recorded_ramp,
        staffing.year,
        site_id,
        case when list_contains(staffing.ramps, ramp) or not staffing.has_unnamed then ramp end as ramp
    from recorded_ramps
    inner join staffing using (site_id)
),

boats as (
    select inspections.*, site_id, ramp, inspections.date + to_seconds(inspections.second) as moment
    from input_inspections as inspections
    left join ramps_to_match
        on inspections.recorded_ramp = ramps_to_match.recorded_ramp and year(inspections.date) = ramps_to_match.year
),

matches as (
    select
        boats.file_number,
        boats.line,
        spell_days.spell,
        case when boats.moment is not null then least(boats.moment, spell_days.ends_at - interval 1 second) end as moment,
        boats.ramp is null or boats.moment is null as may_be_shared
    from boats
    left join spell_days
        on boats.site_id = spell_days.site_id
        and boats.date = spell_days.date
        and (boats.ramp is null or boats.ramp = spell_days.ramp)
        and coalesce(boats.moment >= spell_days.starts_at and boats.moment < spell_days.closes_at, true)
),

shares as (
    select *, 1 as boats from matches where not may_be_shared
    union all
    select *, 1 / count(*) over (partition by file_number, line) from matches where may_be_shared
)

select
    spell,
    case when spell is not null then moment::date end as date,
    case when spell is not null then hour(moment)::integer end as hour,
    -- Rounded, since the last digits of a plain sum differ between runs.
    round(sum(boats), 6) as boats,
    min({'file_number': file_number, 'line': line}) filter (where spell is null) as first_row
from shares
group by all
