"""From a manager's question to a plan.

request      what may be asked, and which combinations have a meaning
question     a request with its regions, sites, files and columns looked up
season       the built-in shifts, and what a roster says of its assumptions
area         an area's sites and trips as a problem, and a solution as a plan
stations     plans of stations, which meet every boat
rosters      plans in staff hours
answer       what both kinds share: targets, alternatives, and the cost of weighting
provenance   what a plan came from: its request, its inputs, an estimated network
results      the fields of a plan
"""
