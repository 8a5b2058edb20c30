"""Internal. One row if there are records: the fitted level of each ramp, and the rate of each hour of the season.

A ramp's boats per hour are its level × the hour's rate.
"""

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.numerics.arrays import Records
from pyanalytics.rates.counts import Counts
from pyanalytics.rates.season import fit_rates

TASKS = "select counted, places, slots from season_evidence"
COLUMNS = """
    ramp_fits struct(ramp_number integer, level double, log_variance double)[],
    hour_fits struct(date date, hour integer, rate double)[],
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
    rate, shifts = rates.pattern.rate(day, hour), np.unique(shift)
    boats = rate * slots["hours"]
    variances = [rates.pattern.log_variance(day[own], hour[own], boats[own]) for own in np.equal.outer(shifts, shift)]
    tables = {
        "ramp_fits": {"ramp_number": range(len(rates.level)), "level": rates.level, "log_variance": rates.log_variance},
        "hour_fits": {
            "date": day[shift == 0].astype("datetime64[D]"),
            "hour": hour[shift == 0],
            "rate": rate[shift == 0],
        },
        "shift_fits": {"shift_number": shifts, "log_variance": variances},
    }
    row = {name: pa.table(columns).to_pylist() for name, columns in tables.items()}
    return pa.Table.from_pylist([row | {"dispersion": rates.pattern.dispersion}])
