-- Internal. One row if the network is estimated: what the estimate was asked for, and whether anything sets its scale.
select *, total_boats is null and not exists (from estimate_sites where known_traffic > 0) as is_relative
from input_estimate
