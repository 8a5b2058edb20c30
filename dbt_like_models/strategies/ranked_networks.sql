-- Internal. One row per region and information level at which its sites are ranked.
-- key: species, region, information
select
    regions.species,
    regions.region,
    information_levels.information,
    region_sizes.candidate_sites,
    regions.sites + case when settings.unknown_infestation then 1 else 2 end as nodes,
    regions.sites <= settings.max_betweenness_sites as has_recalculated_betweenness,
    -- Even once, it takes a search of every edge from every site.
    has_recalculated_betweenness or regions.sites::bigint * regions.edges <= 2e9 as has_initial_betweenness
from regions
inner join region_sizes using (species, region)
cross join information_levels
cross join settings
where
    region_sizes.candidate_sites > 0
    and case
        when information_levels.knows_infestation then regions.in_study
        -- With no infestation data there is no study, and the rankings are all that a region has.
        when information_levels.information <> 'none' then regions.in_study or settings.unknown_infestation
    end
