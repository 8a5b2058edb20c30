-- One row per ramp and shift that was staffed in the latest season. A null shift has the hours that lie in no shift.
-- key: site_id, ramp, shift
with whole_year as (
    select site_id, ramp, sum(spell_hours.hours_paid) as hours_paid, sum(hours_staffed) as hours_staffed
    from spell_hours
    inner join season_info on year(spell_hours.date) = year(season_info.first_date)
    group by site_id, ramp
),

in_shifts as (
    select site_id, ramp, shift, hours_paid, hours_staffed, share from hours_by_shift where shift_number > 0
),

terms as (
    from in_shifts
    union all
    select site_id, ramp, null, hours_paid, hours_staffed, 0 from whole_year
    union all
    select site_id, ramp, null, 0, 0, share from hours_by_shift where shift_number = 0
    union all
    select site_id, ramp, null, -hours_paid, -hours_staffed, -share from in_shifts
),

sums as (
    select
        site_id,
        ramp,
        shift,
        round(sum(hours_paid), 4) as hours_paid,
        round(sum(hours_staffed), 4) as hours_staffed,
        greatest(round(sum(share), 9), 0) as share
    from terms
    group by site_id, ramp, shift
),

totals as (
    select site_id, sum(ramps) as ramps from site_ramps group by site_id
)

select
    sums.site_id,
    sums.ramp,
    shift,
    hours_paid,
    hours_staffed,
    -- A shift that does not say which of the named ramps it was at counts as at an average one.
    share * coalesce(site_ramps.ramp_share / site_ramps.ramps, 1 / totals.ramps) as share_met
from sums
inner join totals using (site_id)
left join site_ramps on sums.site_id = site_ramps.site_id and sums.ramp is not distinct from site_ramps.ramp
where hours_paid > 0
