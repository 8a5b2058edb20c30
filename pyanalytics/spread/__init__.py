"""Forecast new listings of a species from the years of its past ones. Pure functions on arrays.

forecasting        a forecast from one origin year, and the origins of its back-tests; start here
landscape          the sites, and the propagule pressure between them by boat and by nearness
nearness           the dispersal kernels, at two scales
history            what was known at the end of an origin year
hazard             which sites are listed: a discrete-time proportional hazards model with gamma frailty
hazard_fit         its weights, from a history
listing_rate       how many are listed in a year: a state-space model of overdispersed counts
projection         each site's risk, by a mean-field approximation
simulation         Monte Carlo futures, for the intervals of counts
intervals          an area's expected counts, with their prediction intervals
negative_binomial  the distribution of those counts

The back-tests' AUC and Brier skill score are SQL, in dbt_like_models/forecast/.
"""
