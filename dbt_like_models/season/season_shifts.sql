-- One row per shift of the season: measured from the records, or else as the study's own file gives them.
-- key: shift
select
    shift,
    shift_number,
    stable_sum(season_slots.hours) as hours,
    -- Rounded down, so that the shares never add up to more than 1.
    floor(1e12 * stable_sum(season_hours.share * season_slots.hours / season_hours.hours)) / 1e12 as share
from season_slots
inner join season_hours using (date, hour)
where shift_number > 0
group by shift, shift_number
union all
select shift, shift_number, hours, share
from input_shifts
order by shift_number
