"""The best stations and rosters, with proof. Pure functions on arrays.

What is measured
    coverage                  the boats that a set of stations inspects
    infective_matrix          a region's boats as infested rows by uninfested columns, and its minimum vertex cover
    roster_coverage           the boats that inspectors on shifts meet, and the limits on a roster

Problems
    max_coverage              maximal covering: the most boats for a number of stations
    optimum_curve             the same at every number of stations, for the study
    budgeted_coverage         budgeted maximum coverage: limits on stations and money, a target, and locks
    budgeted_roster           the same in staff hours, which is a quadratic knapsack problem

Methods for both
    integer_program           a 0/1 program and its linear relaxation, solved by HiGHS
    reduced_cost_fixing       the search that fixes most binaries by their reduced costs, and leaves the rest to `milp`

Methods for stations
    station_program           their integer program, and its search
    station_presolve          fixes sites by dominance
    lagrangian_bound          proves a greedy plan best by Lagrangian relaxation
    branch_and_bound          one tree over the infested sites, which proves a whole curve
    chord_bound               the upper bound that prunes that tree
    flow_tree                 a slower and stronger tree, for the budgets that the first leaves open
    flow_bound                its bound: Lagrangian relaxation as a parametric minimum cut

Methods for rosters
    greedy_roster             the greedy algorithm
    submodular_bound          a quick upper bound, which often proves a greedy roster best
    site_frontier             each site's Pareto frontier of hours against share met
    roster_tree               spatial branch and bound over those frontiers, which proves most rosters
    separable_bound           the upper bound that prunes that tree
    multiple_choice_knapsack  solves that bound by Lagrangian relaxation and dynamic programming
    roster_search             tries that tree, and then the integer program
    roster_program            that program
    roster_relaxation         its upper bound, from few of the products
"""
