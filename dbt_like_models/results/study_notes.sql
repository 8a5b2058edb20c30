-- One row per thing to know before trusting the results: why there is no study, and what is unproven or skipped.
-- key: species, topic
with studied as (
    select unnest(studied_species) as species, unknown_infestation, min_sites from settings
),

counts as (
    select
        studied.species,
        count(*) filter (where regions.in_study) as in_study,
        count(*) filter (where regions.sites >= studied.min_sites) as large_enough,
        count(*) filter (where regions.sites >= studied.min_sites and regions.infective_boats > 0) as threatened
    from studied
    left join regions using (species)
    group by studied.species
),

no_study as (
    select
        species,
        case
            when studied.unknown_infestation
                then 'There is no study, because infestation is unknown. The warehouse holds rankings '
                    || 'for plan --metric.'
            when species not in (select species from infestations)
                then 'There is no study of "' || species || '", because no site is infested with it.'
            when counts.large_enough = 0
                then 'There is no study of "' || species || '", because no region has ' || studied.min_sites
                    || ' or more sites. Lower --min-sites to study smaller ones.'
            when counts.threatened > 0
                then 'There is no study of "' || species || '", because no infective boat has an end that can be '
                    || 'staffed. Check the column that --can-staff names.'
            else 'There is no study of "' || species || '", because no infective boat arrives in a region of '
                || studied.min_sites || ' or more sites.'
        end as message
    from studied
    inner join counts using (species)
    -- Records give a roster even where infestation is unknown.
    where counts.in_study = 0 and not (studied.unknown_infestation and exists (from season_info))
),

unproven as (
    select
        species,
        count(*) || ' optima of "' || species || '" reached the time limit and are unproven (regions: '
            || count(distinct region) || ', largest gap: ' || printf('%.3g', 100 * max(gap))
            || '%). Raise --time-limit to prove more.' as message
    from optima
    where status = 'time_limit'
    group by species
),

unproven_plans as (
    select 'These named plans reached their time_limit and are unproven: ' || string_agg(plan, ', ' order by plan) || '.'
        as message
    from plans
    where status = 'time_limit'
    having count(*) > 0
),

unproven_cooperation as (
    select
        species,
        count(*) || ' comparisons of cooperation for "' || species || '" reached the time limit and are unproven. '
            || 'Raise --time-limit to prove more.' as message
    from statewide_optima
    where not is_proven and species not in (select species from unproven)
    group by species
),

staffed_today as (
    select
        'These sites have a station today but cannot be staffed, so they do not count among today''s stations: '
            || string_agg(coalesce(name, site_id), ', ' order by site_id) || '.' as message
    from sites
    where has_station and not can_staff
    having count(*) > 0
),

too_large as (
    select distinct
        ranked_networks.species,
        ranked_networks.region,
        ranked_networks.has_initial_betweenness,
        settings.max_betweenness_sites
    from ranked_networks
    inner join regions using (species, region)
    cross join settings
    where
        not ranked_networks.has_initial_betweenness
        or (regions.in_study and settings.recalculated and not ranked_networks.has_recalculated_betweenness)
),

skipped as (
    select
        species,
        case when has_initial_betweenness then 'betweenness_skipped' else 'initial_betweenness_skipped' end as topic,
        case when has_initial_betweenness then 'Recalculated' else 'Initial and recalculated' end
            || ' betweenness of "' || species || '" was skipped in regions of over ' || max_betweenness_sites
            || ' sites' || case when has_initial_betweenness then '' else ' with very many routes' end || ': '
            || string_agg(region, ', ' order by region)
            || '. Raise --max-betweenness-sites (max_betweenness_sites) to compute it.' as message
    from too_large
    group by species, has_initial_betweenness, max_betweenness_sites
)

select species, 'no_study' as topic, message from no_study
union all
select species, 'time_limit', message from unproven
union all
select species, 'time_limit', message from unproven_cooperation
union all
select species, topic, message from skipped
union all
select null, 'plan_time_limit', message from unproven_plans
union all
select null, 'cannot_be_staffed', message from staffed_today
union all
select null, topic, message from season_notes
