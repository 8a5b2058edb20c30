-- One row per named plan in study.toml.
-- key: plan
select
    plan,
    plan_requests.regions,
    plan_requests.species,
    len(plan_answers.sites)::integer as stations,
    plan_answers.* exclude (plan, sites, roster, curve, changes)
from plan_answers
inner join plan_requests using (plan)
