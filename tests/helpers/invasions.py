"""Invented invasions with known parameters, simulated the slow way on dense matrices."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial.distance import cdist

from pyanalytics.spread.forecasting import forecast_from
from pyanalytics.spread.history import history_to
from pyanalytics.spread.landscape import landscape_of

FIRST_YEAR = 2000


@dataclass(frozen=True)
class Lakes:
    size: np.ndarray
    km: np.ndarray
    boats: np.ndarray

    @property
    def region(self):
        return (self.km[:, 0] > self.km[:, 0].mean()).astype(int)

    def landscape(self, suitability=None):
        suitability = np.ones(len(self.size)) if suitability is None else suitability
        return landscape_of(self.size, suitability, self.region, self.km, sparse.csr_array(self.boats))

    def history(self, years, origin, lake=None, suitability=None):
        return history_to(origin, self.landscape(suitability), years, np.arange(len(years)) if lake is None else lake)

    def forecast(self, years, origin, ahead=3, futures=5, seed=0, **history):
        return forecast_from(self.history(years, origin, **history), ahead, futures, np.random.default_rng(seed))


def lakes(count, seed=0):
    """Scatter a lake to each 100 square km. Boats ignore distance, so that the two can be told apart."""
    random = np.random.RandomState(seed)
    boats = np.zeros((count, count))
    for destination in range(count):
        boats[random.choice(count, 5), destination] = random.lognormal(2, 1, 5)
    np.fill_diagonal(boats, 0)
    km = np.c_[random.uniform(0, 10 * count**0.5, (count, 2)), np.zeros(count)]
    return Lakes(random.lognormal(4, 1.2, count), km, boats)


def invade(lakes, rates, *, size=0.7, boats=20.0, adjacent=50.0, frailty=1, seed=0):
    """Return each lake's year of listing. Ten are on the first list, and later years add `rates` on average."""
    random = np.random.RandomState(seed)
    arrivals = lakes.boats.sum(axis=0)
    by_route = boats * lakes.boats / (arrivals + 0.05 * arrivals.mean())
    by_route += adjacent * np.maximum(1 - cdist(lakes.km, lakes.km) / 6, 0) ** 3
    years = np.full(len(lakes.size), np.inf)
    years[random.choice(len(years), 10, replace=False)] = FIRST_YEAR
    for year, rate in enumerate(rates, FIRST_YEAR + 1):
        hazard = frailty * lakes.size**size * (1 + by_route[years < year].sum(axis=0)) * (years > year)
        years[random.standard_exponential(len(years)) < hazard * rate / hazard.sum()] = year
    return years
