-- One row per species and region: the size of its network, and whether it is in the study.
-- key: species, region
with described as (
    select
        species,
        region,
        region_sizes.sites,
        region_sizes.infested_sites,
        count(region_edges.boats)::integer as edges,
        stable_sum(coalesce(region_edges.boats, 0)) as boats,
        count(*) filter (where is_infective)::integer as infective_edges,
        stable_sum(case when is_infective then region_edges.boats else 0 end) as infective_boats
    from region_sizes
    left join region_edges using (species, region)
    group by all
)

select
    species,
    region,
    sites,
    case when not unknown_infestation then infested_sites end as infested_sites,
    edges,
    boats,
    case when not unknown_infestation then infective_edges end as infective_edges,
    case when not unknown_infestation then infective_boats end as infective_boats,
    -- The outside nodes count: two, or one where infestation is unknown.
    2 * edges / (sites + case when unknown_infestation then 1 else 2 end) as average_degree,
    case when not unknown_infestation then coalesce(covering_budget, 0) end as covering_budget,
    not unknown_infestation and sites >= min_sites and covering_budgets.covering_budget is not null as in_study,
    case
        when unknown_infestation then 'infestation unknown'
        when sites < min_sites then 'fewer than ' || min_sites || ' sites'
        when described.infective_edges = 0 then 'no infective boats'
        when not in_study then 'no infective boat has an end that can be staffed'
    end as why_left_out
from described
cross join settings
left join covering_budgets using (species, region)
