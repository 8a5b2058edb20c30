"""One row if the records have several seasons: how well a fit to the earlier ones predicts the last."""

from dataclasses import asdict

import pyarrow as pa

from pyanalytics.numerics.arrays import Records
from pyanalytics.rates.counts import Counts
from pyanalytics.rates.season import Backtest, backtest

TASKS = "select counted, places from season_evidence where seasons > 1 and counted is not null"
COLUMNS = "year integer, boats_expected double, boats_inspected double, share_kept double"


def run(counted: Records, places: Records) -> pa.Table:
    found = backtest(Counts.from_hours(counted), places["site"], places["region"])
    return pa.table({name: [asdict(found)[name]] if found else [] for name in Backtest.__annotations__})
