"""A full network of trips from a list of sites, and whatever surveys and counts there are. Pure functions on arrays.

The data
    evidence           everything that the estimate is made from
    places             distances, the deterrence function and accessibility
    answers            a survey's counts, and their Dirichlet posterior

The fit
    estimate           from the evidence to a model and each site's traffic; start here
    model              the competing destinations gravity model, and its defaults
    likelihood         the Dirichlet-multinomial likelihood of a survey
    survey_fit         its posterior mode, with empirical Bayes random effects
    bradley_terry      the surveyed sites' relative traffic, from pairs that were surveyed at both ends
    traffic_fit        a ridge regression of the known traffic, which predicts the rest
    cross_validation   how well both fits predict sites that were held out

The network
    network            from the model to the pairs that are stored
    pair_sampling      systematic sampling of pairs, with probability proportional to size
    scale              from relative traffic to boats
    balancing          iterative proportional fitting to each site's traffic

The uncertainty
    form_error         the calibration slope on held-out sites, and its defaults
    intervals          a 90% interval for the share that any plan inspects, by the delta method
    plausible          networks drawn around the estimate, and their greedy plans
"""
