-- One row per region in the study and number of stations, up to the covering budget: the most boats inspected.
-- key: species, region, stations
select species, region, stations, boats_inspected, status, gap
from optimum_curves
