"""From a manager's question to a plan.

request      what may be asked, and which combinations have a meaning
atlas        the regions, species, sites and columns that a request may name
locks        the sites that a plan must have, or cannot have
site_values  each site's cost, ramps and weight
question     a request with all of those looked up
season       the built-in shifts, and what a roster says of its assumptions
area         an area's sites and trips as a problem, and a solution as a plan
stations     plans of stations, which meet every boat
rosters      plans in staff hours
answer       what both kinds share: targets, alternatives, and the cost of weighting
provenance   what a plan came from: its request, its inputs, an estimated network
results      the fields of a plan
"""
