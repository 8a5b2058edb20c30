"""Boats per hour at each ramp, date and time of day, from the boats counted in the hours that were worked.

The counts are overdispersed Poisson, with the hours worked as exposure and a mean of ramp × day × hour.

counts      the counts, and the hours behind each
pattern     the effects of day and hour, which all ramps share
shrinkage   the ramps' effects, each shrunk towards its site's and its region's
season      both together: a season's boats by hour and by ramp, and the back-test
"""
