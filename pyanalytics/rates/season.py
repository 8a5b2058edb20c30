"""Fit the days, the hours and the ramps together, and test the fit on a season that it has not seen."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, sum_by
from pyanalytics.rates.counts import Counts, year_of
from pyanalytics.rates.pattern import Pattern, fit_pattern
from pyanalytics.rates.shrinkage import shrunk_levels


@dataclass(frozen=True)
class Rates:
    """A ramp's boats per hour in the latest season are its `level` × the `pattern`'s rate."""

    pattern: Pattern
    level: Floats
    log_variance: Floats


@dataclass(frozen=True)
class Backtest:
    """`share_kept` is the share of the boats that came in the half of the hours that were expected to be busiest."""

    year: int
    boats_expected: float
    boats_inspected: float
    share_kept: float


def fit_rates(counts: Counts, site: Indices, region: Indices, wanted: Indices) -> Rates:
    """Fit the ramps, which have a `site` and a `region` each, for the `wanted` days.

    Days after the last year with counts are on that year's scale.
    """
    years, year = np.unique(year_of(counts.day), return_inverse=True)
    days, ramps = np.union1d(counts.day, wanted), len(site)
    # Every ramp has a level in the latest year, whether or not anyone worked there. Those come last.
    latest = (len(years) - 1) * ramps + np.arange(ramps)
    keys = np.union1d(year * ramps + counts.ramp, latest)
    level = np.searchsorted(keys, year * ramps + counts.ramp)
    pattern = fit_pattern(counts, level, days, np.minimum(year_of(days), years[-1]))

    _, first_ramp, site_of_ramp = np.unique(site, return_index=True, return_inverse=True)
    regions, region_of_site = np.unique(region[first_ramp], return_inverse=True)
    parents = [np.zeros(len(regions), dtype=np.int64), region_of_site, site_of_ramp, keys % ramps]
    boats, exposure = (sum_by(level, each, len(keys)) for each in (counts.boats, pattern.exposure(counts)))
    log_level, variance = shrunk_levels(boats, exposure, keys // ramps, parents, pattern.dispersion)
    return Rates(pattern, np.exp(log_level[-ramps:]), variance[-ramps:])


def backtest(counts: Counts, site: Indices, region: Indices) -> Backtest | None:
    """Fit to the earlier seasons, and predict the counts of the last. There is no test without boats in both."""
    year = year_of(counts.day)
    earlier, last = counts.take(year < year.max()), counts.take(year == year.max())
    if not earlier.boats.any() or not last.boats.any():
        return None
    rates = fit_rates(earlier, site, region, last.day)
    expected = rates.level[last.ramp] * rates.pattern.exposure(last)
    # A programme staffs whole spells, and not single hours within them.
    spell = np.unique(last.spell, return_inverse=True)[1]
    by_spell = [sum_by(spell, each, 0) for each in (expected, last.exposure.sum(axis=1), last.boats)]
    return Backtest(int(year.max()), float(expected.sum()), float(last.boats.sum()), best_half(*by_spell))


def best_half(expected: Floats, hours: Floats, boats: Floats) -> float:
    """Return the share of `boats` in the half of the `hours` with the most `expected` boats per hour.

    >>> best_half(np.array([9.0, 1.0]), hours=np.array([1.0, 3.0]), boats=np.array([7.0, 3.0]))
    0.8
    """
    order = np.argsort(-expected / hours, kind="stable")
    worked, met = (np.append(0, np.cumsum(each[order])) for each in (hours, boats))
    return float(np.interp(worked[-1] / 2, worked, met) / met[-1])
