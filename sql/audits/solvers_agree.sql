-- Where milp and the branch-and-bound tree each prove an optimum, it must be the same.
select species, region, stations, boats_by_milp, boats_by_tree
from optimum_curves
where abs(boats_by_milp - boats_by_tree) > 1e-7 * boats_by_tree
