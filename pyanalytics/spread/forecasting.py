"""A forecast from one origin year. A back-test is the same forecast from an earlier one."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.numerics.arrays import Floats
from pyanalytics.spread.hazard import Hazard, default_hazard
from pyanalytics.spread.hazard_fit import fit_hazard
from pyanalytics.spread.history import History
from pyanalytics.spread.listing_rate import ListingRate, fit_rate, mean_rate
from pyanalytics.spread.projection import project
from pyanalytics.spread.simulation import simulate

FEWEST_LISTINGS = 10
BACKTESTS = 6


@dataclass(frozen=True)
class Forecast:
    """`risk` is [year, site], and 1 where listed already. `futures` is new listings, [future, year, region]."""

    hazard: Hazard
    rate: ListingRate
    is_fallback: bool
    risk: Floats
    futures: Floats


def forecast_from(history: History, years: int, futures: int, random: np.random.Generator) -> Forecast:
    is_fallback = history.listings < FEWEST_LISTINGS
    hazard = default_hazard(history) if is_fallback else fit_hazard(history)
    rate = mean_rate(history) if is_fallback else fit_rate(history, hazard)
    risk = project(history, hazard, rate, years)[:, history.water]
    return Forecast(hazard, rate, is_fallback, risk, simulate(history, hazard, rate, years, futures, random))


def backtest_origins(origin: int, year_listed: Floats) -> range:
    """Return the last years before `origin`, as far back as the list has the species.

    >>> backtest_origins(2019, np.array([2015, 2016, np.inf]))
    range(2015, 2019)
    """
    first = int(year_listed[np.isfinite(year_listed)].min(initial=origin))
    return range(max(first, origin - BACKTESTS), origin)
