-- One row per species and site that it infests.
-- key: species, site_id
select distinct species, site_id
from input_infestations
