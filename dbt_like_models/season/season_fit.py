"""Internal. One row if there are records: each ramp's inspections in the season, and each hour's share of them."""

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.numerics.arrays import Records
from pyanalytics.rates.counts import Counts
from pyanalytics.rates.season import fit_rates

TASKS = "select counted, places, slots from season_evidence"
COLUMNS = """
    ramp_fits struct(ramp_number integer, inspections double, log_variance double)[],
    hour_fits struct(date date, hour integer, hours double, share double)[],
    shift_fits struct(shift_number integer, log_variance double)[],
    dispersion double
"""


def run(counted: Records, places: Records, slots: Records) -> pa.Table:
    if not counted["boats"].any():
        raise InputError(
            "The records have no boat that came during a shift. Check that the inspections and the timesheet have the "
            "same sites, ramps, dates and times, or give the timesheet a column boats."
        )
    shift, day, hour = slots["shift_number"], slots["day"], slots["hour"]
    if not shift.any():
        raise InputError("No shift falls within the season. Check --shifts, --season-dates and --season-times.")
    rates = fit_rates(Counts.from_hours(counted), places["site"], places["region"], day)
    boats, shifts = rates.pattern.rate(day, hour) * slots["hours"], np.unique(shift)
    variances = [rates.pattern.log_variance(day[own], hour[own], boats[own]) for own in np.equal.outer(shifts, shift)]
    season, ramps = boats[shift == 0].sum(), range(len(rates.level))
    by_slot = {"date": day.astype("datetime64[D]"), "hour": hour, "hours": slots["hours"], "share": boats / season}
    tables = {
        "ramp_fits": {"ramp_number": ramps, "inspections": rates.level * season, "log_variance": rates.log_variance},
        "hour_fits": {name: values[shift == 0] for name, values in by_slot.items()},
        "shift_fits": {"shift_number": shifts, "log_variance": variances},
    }
    row = {name: pa.table(columns).to_pylist() for name, columns in tables.items()}
    return pa.Table.from_pylist([row | {"dispersion": rates.pattern.dispersion}])
