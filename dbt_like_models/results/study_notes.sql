-- One row per thing to know before trusting the results: why there is no study, and what is unproven or skipped.
-- key: species, topic
with too_large as (
    select distinct species, region, has_initial_betweenness, settings.max_betweenness_sites
    from ranked_networks
    inner join regions using (species, region)
    cross join settings
    where not has_initial_betweenness or (in_study and settings.recalculated and not has_recalculated_betweenness)
)

select species, 'no_study' as topic, message from unstudied_species
union all
select species, 'time_limit', format(
    '{} optima of "{}" reached the time limit and are unproven (regions: {}, largest gap: {}%). '
    || 'Raise --time-limit to prove more.', count(*), species, count(distinct region), printf('%.3g', 100 * max(gap)))
from optima where status = 'time_limit' group by species
union all
select species, 'time_limit', format(
    '{} comparisons of cooperation for "{}" reached the time limit and are unproven. Raise --time-limit to prove more.',
    count(*), species)
from statewide_optima
where not is_proven and species not in (select species from optima where status = 'time_limit') group by species
union all
select species, if(has_initial_betweenness, 'betweenness_skipped', 'initial_betweenness_skipped'), format(
    '{} betweenness of "{}" was skipped in regions of over {} sites{}: {}. '
    || 'Raise --max-betweenness-sites (max_betweenness_sites) to compute it.',
    if(has_initial_betweenness, 'Recalculated', 'Initial and recalculated'), species, max_betweenness_sites,
    if(has_initial_betweenness, '', ' with very many routes'), string_agg(region, ', ' order by region))
from too_large group by species, has_initial_betweenness, max_betweenness_sites
union all
select null, 'plan_time_limit', format(
    'These named plans reached their time_limit and are unproven: {}.', string_agg(plan, ', ' order by plan))
from plans where status = 'time_limit' having count(*) > 0
union all
select null, 'cannot_be_staffed', format(
    'These sites have a station today but cannot be staffed, so they do not count among today''s stations: {}.',
    string_agg(coalesce(name, site_id), ', ' order by site_id))
from sites where has_station and not can_staff having count(*) > 0
union all
select null, topic, message from season_notes
