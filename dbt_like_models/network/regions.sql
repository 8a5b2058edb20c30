-- One row per species and region: the size of its network, and whether it is in the study.
-- key: species, region
with traffic as (
    select
        species,
        region,
        count(*) as edges,
        stable_sum(boats) as boats,
        count(*) filter (where is_infective) as infective_edges,
        stable_sum(case when is_infective then boats else 0 end) as infective_boats
    from region_edges
    group by species, region
),

described as (
    select
        region_sizes.species,
        region_sizes.region,
        region_sizes.sites,
        region_sizes.infested_sites,
        coalesce(traffic.edges, 0)::integer as edges,
        coalesce(traffic.boats, 0) as boats,
        coalesce(traffic.infective_edges, 0)::integer as infective_edges,
        coalesce(traffic.infective_boats, 0) as infective_boats,
        coalesce(covering_budgets.covering_budget, 0) as covering_budget,
        not settings.unknown_infestation as is_known,
        case
            when settings.unknown_infestation then 'infestation unknown'
            when region_sizes.sites < settings.min_sites then 'fewer than ' || settings.min_sites || ' sites'
            when coalesce(traffic.infective_edges, 0) = 0 then 'no infective boats'
            when covering_budgets.covering_budget is null then 'no infective boat has an end that can be staffed'
        end as why_left_out
    from region_sizes
    cross join settings
    left join traffic using (species, region)
    left join covering_budgets using (species, region)
)

select
    species,
    region,
    sites,
    case when is_known then infested_sites end as infested_sites,
    edges,
    boats,
    case when is_known then infective_edges end as infective_edges,
    case when is_known then infective_boats end as infective_boats,
    -- The outside nodes count: two, or one where infestation is unknown.
    2 * edges / (sites + case when is_known then 2 else 1 end) as average_degree,
    case when is_known then covering_budget end as covering_budget,
    why_left_out is null as in_study,
    why_left_out
from described
