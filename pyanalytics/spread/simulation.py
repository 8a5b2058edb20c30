"""Monte Carlo futures from the posterior predictive distribution, for the intervals of counts.

Each future draws its own weights, frailties, model and level from the fit. The level drifts, each year's count is
negative binomial, each region has a yearly gamma random effect, and what is listed spreads in turn.
"""

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.spread.hazard import Hazard, relative_hazard
from pyanalytics.spread.history import History
from pyanalytics.spread.listing_rate import DAMPING, ListingRate, RiskSet

# Futures × waters that are worked on at once.
CELLS = 200_000


def simulate(
    history: History, hazard: Hazard, rate: ListingRate, years: int, futures: int, random: np.random.Generator
) -> Floats:
    """Return the number of sites newly listed, as [future, year, region]."""
    pressure = history.landscape.pressure(history.is_listed_at_origin[None])
    at_once = max(1, CELLS // len(history.is_listed_at_origin))
    batches = (min(at_once, futures - done) for done in range(0, futures, at_once))
    return np.concatenate([_batch(history, hazard, rate, years, pressure.repeat(n, axis=1), random) for n in batches])


def _batch(
    history: History, hazard: Hazard, rate: ListingRate, years: int, pressure: Floats, random: np.random.Generator
) -> Floats:
    waters, futures = history.landscape, pressure.shape[1]
    regions = int(waters.region.max()) + 1
    weights = hazard.draw(futures, random)
    feedback, drift, shape, level = rate.draw(futures, random)
    susceptible = hazard.terms.susceptibility(weights) * hazard.draw_frailties(futures, random)
    susceptible[:, history.is_listed_at_origin] = 0
    counts, before = np.zeros((futures, years, regions)), None
    for year in range(years):
        exposure = hazard.terms.exposure(weights, pressure)
        now = RiskSet.of(susceptible, exposure)
        level, before = level * now.over(before or now, feedback * DAMPING**year), now
        effect = random.standard_gamma(hazard.region_shape, (futures, regions))
        wanted = random.negative_binomial(shape, shape / (shape + np.minimum(level, len(waters.region))))
        is_new = _choose(relative_hazard(weights, susceptible, exposure) * effect[:, waters.region], wanted, random)
        future, water = np.nonzero(is_new)
        cell = future * regions + waters.region[water]
        counts[:, year] = sum_by(cell, waters.basins[water], futures * regions).reshape(futures, regions)
        susceptible[is_new] = 0
        if year + 1 < years:
            pressure += waters.pressure(is_new)
            level = level * random.lognormal(-(drift**2) / 2, drift)
    return counts


def _choose(hazard: Floats, wanted: Indices, random: np.random.Generator) -> Mask:
    """Draw `wanted` waters in each future without replacement, in proportion to `hazard`, by an exponential race."""
    speed = hazard / random.standard_exponential(hazard.shape)
    last = hazard.shape[1] - 1
    first_left_out = [
        np.partition(row, last - n)[last - n] if n <= last else 0 for row, n in zip(speed, wanted, strict=True)
    ]
    return speed > np.array(first_left_out)[:, None]
