-- One row per species and study budget: what planning together is worth.
select
    *,
    boats_inspected_alone / infective_boats as share_alone,
    boats_inspected_together / infective_boats as share_together
from cooperation
order by species, relative_budget
