"""From a manager's question to a plan.

What is asked
    request          the options, and which combinations have a meaning
    defaults         stations or a roster, and what a request leaves to its study
    atlas            the regions, species, sites and columns that a request may name
    locks            the sites that a plan must have, or cannot have
    minimums         the least hours at a site or a ramp
    site_values      each site's cost, ramps and weight
    question         a request with all of those looked up

How it is answered
    answer           the way in, and what both kinds of plan share: targets, alternatives, the cost of weighting
    area             an area's sites and trips as a problem, and a solution as a plan
    stations         plans of stations, which meet every boat
    rosters          plans in staff hours
    season           the shifts and ramps that a roster fills
    roster_terms     least hours and a given roster, found among those
    roster_outlook   what other budgets of hours would inspect
    today            what the area does now, and which hours a roster moves
    intervals        a plan's gain over today, and the likely ranges
    provenance       what a plan came from: its request, its inputs, an estimated network
    results          the fields of a plan
"""
