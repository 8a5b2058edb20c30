-- One row per region in the study and study budget: how many stations that budget pays for.
-- key: species, region, relative_budget
with shares as (
    select unnest(relative_budgets) as relative_budget from settings
)

select
    regions.species,
    regions.region,
    shares.relative_budget,
    -- In decimals, where 0.35 of 90 is 31.5 and rounds up. Never 0, or small regions would drop out.
    greatest(1, round(shares.relative_budget::decimal(18, 12) * regions.covering_budget))::integer as stations
from regions
cross join shares
where regions.in_study
