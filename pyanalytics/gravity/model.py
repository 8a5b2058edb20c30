"""The gravity model of spatial interaction, in its competing destinations form.

    trips[i, j] = leaving[i] × arriving[j] × deterrence(distance[i, j])

Each mass is a product of powers of the site's attractions and of its accessibility to the other sites. A negative power
of accessibility, which the docs and `estimate_parameters` call crowding, makes neighbours compete for boaters.
Fotheringham (1983), "A new set of spatial-interaction models: the theory of competing destinations", Environment and
Planning A 15, 15-36. docs/estimate.md gives the source of each default.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.gravity.places import Decay, Places
from pyanalytics.numerics.arrays import Floats

ATTRACTION_POWER = 0.5
# Without competition, a site's traffic would be proportional to its accessibility. It grows as this power of it.
ACCESSIBILITY_ELASTICITY = 0.25
# The power of accessibility in a site's mass that gives about that, since both ends of a trip are damped.
COMPETITION_POWER = (ACCESSIBILITY_ELASTICITY - 1) / 2
DECAY = Decay(power=2.0, reach=20.0)
# The standard deviation of the log of a site's traffic, around what its attractions suggest.
EFFECT_SD = 0.9
# The Dirichlet concentration, or model weight: the number of a site's answers that weigh as much as the model.
CONCENTRATION = 100.0


@dataclass(frozen=True)
class Gravity:
    """Each site's mass as an origin and as a destination, and the decay with distance."""

    leaving: Floats
    arriving: Floats
    decay: Decay

    def totals(self, places: Places) -> tuple[Floats, Floats]:
        """Return each site's departures, and its arrivals."""
        destinations, origins = places.accessibility(self.decay, np.column_stack([self.arriving, self.leaving])).T
        return self.leaving * destinations, self.arriving * origins

    def scaled(self, factors: Floats) -> "Gravity":
        return Gravity(self.leaving * factors, self.arriving * factors, self.decay)


def log_accessibility(places: Places, decay: Decay, masses: Floats) -> Floats:
    """Return the log of each site's accessibility to the other sites' `masses`, centred on its median."""
    logs: Floats = np.log(places.accessibility(decay, masses))
    return logs - float(np.median(logs))
