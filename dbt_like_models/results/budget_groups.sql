-- Internal. One row per study budget and group that its results are pooled in: itself, and its bin.
-- key: relative_budget, budget_group
with shares as (
    select unnest(relative_budgets) as relative_budget from settings
)

select relative_budget, relative_budget::varchar as budget_group, false as is_bin from shares
union all
select relative_budget, case when relative_budget <= 0.25 then '(0, 0.25]' else '(0.25, 1]' end, true from shares
