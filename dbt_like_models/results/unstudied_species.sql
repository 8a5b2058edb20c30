-- Internal. One row per species with no region in the study, and why it has none.
-- key: species
-- materialized: view
with studied as (
    select unnest(studied_species) as species, unknown_infestation, min_sites from settings
),

reasons as (
    select
        species,
        unknown_infestation,
        case
            when species not in (select species from infestations) then 'no site is infested with it.'
            when count(*) filter (where regions.sites >= min_sites) = 0
                then 'no region has ' || min_sites || ' or more sites. Lower --min-sites to study smaller ones.'
            when bool_or(regions.sites >= min_sites and regions.infective_boats > 0)
                then 'no infective boat has an end that can be staffed. Check the column that --can-staff names.'
            else 'no infective boat arrives in a region of ' || min_sites || ' or more sites.'
        end as reason
    from studied
    left join regions using (species)
    group by species, unknown_infestation, min_sites
    having count(*) filter (where regions.in_study) = 0
)

select species, 'There is no study of "' || species || '", because ' || reason as message
from reasons
where not unknown_infestation
union all
select species, 'There is no study, because infestation is unknown. The warehouse holds rankings for plan --metric.'
from reasons
-- Records give a roster even where infestation is unknown.
where unknown_infestation and not exists (from season_info)
