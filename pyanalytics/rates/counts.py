"""The boats that were counted, and the hours in which they were."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, Mask, Records

HOURS = 24
# Days are counted from 1 January 1970, which was a Thursday.
FIRST_WEEKDAY, SATURDAY = 3, 5


def weekday(day: Indices) -> Indices:
    """Number the days of the week from 0 for Monday."""
    return (day + FIRST_WEEKDAY) % 7


def year_of(day: Indices) -> Indices:
    return day.astype("datetime64[D]").astype("datetime64[Y]").astype(np.int64) + 1970


def hour_class(day: Indices, hour: Indices) -> Indices:
    """Number the hours of a weekday from 0, and those of a weekend day from 24."""
    return hour + HOURS * (weekday(day) >= SATURDAY)


@dataclass(frozen=True)
class Counts:
    """Each count is of `boats` at a `ramp` on a `day`. Its row of `exposure` has its hours in each `hour_class`.

    A `spell` is a time in which a ramp was staffed without a break. It has one count from a timesheet, or one for each
    clock hour if the boats' own times are known.
    """

    ramp: Indices
    day: Indices
    spell: Indices
    boats: Floats
    exposure: sparse.csr_array

    @staticmethod
    def from_hours(hours: Records) -> "Counts":
        """Gather rows of the model `counted_hours`. Each of the rows of one count has all its boats."""
        order = np.lexsort([hours[name] for name in ("hour", "day", "spell")])
        hours = {name: column[order] for name, column in hours.items()}
        spell, day = hours["spell"].astype(np.int64), hours["day"].astype(np.int64)
        is_first = hours["is_own_count"] | (np.diff(spell, prepend=-1) != 0)
        count = np.cumsum(is_first) - 1
        places = count, hour_class(day, hours["hour"].astype(np.int64))
        exposure = sparse.csr_array((hours["hours"], places), shape=(int(is_first.sum()), 2 * HOURS))
        ramp = hours["ramp_number"][is_first].astype(np.int64)
        return Counts(ramp, day[is_first], spell[is_first], hours["boats"][is_first], exposure)

    def take(self, kept: Mask) -> "Counts":
        return Counts(self.ramp[kept], self.day[kept], self.spell[kept], self.boats[kept], self.exposure[kept])
