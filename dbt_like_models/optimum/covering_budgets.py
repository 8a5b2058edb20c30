"""Internal. One row per region with infective boats that a station could inspect: the fewest that inspect them all.

key: species, region
"""

import pyarrow as pa

from pyanalytics.numerics.arrays import Records
from pyanalytics.optimize.infective_matrix import InfectiveMatrix, covering_budget

TASKS = """
    select species, region, region_sizes.candidate_sites as sites, infective_trips.trips
    from infective_trips
    inner join region_sizes using (species, region)
"""
COLUMNS = "species varchar, region varchar, covering_budget integer"


def run(sites: int, trips: Records) -> pa.Table:
    return pa.table({"covering_budget": [covering_budget(InfectiveMatrix.from_trips(sites, **trips))]})
