"""The gravity model: trips from one site to another = leaving × arriving × the pull between them.

docs/estimate.md gives the source of each default.
"""

from dataclasses import dataclass

import numpy as np

from pyanalytics.gravity.places import Decay, Places
from pyanalytics.numerics.arrays import Floats

ATTRACTION_POWER = 0.5
# Left alone, a site's traffic would grow in proportion to the crowd of sites around it. It grows as this power of it.
CROWD_ADVANTAGE = 0.25
# The power of crowding in a site's mass that gives about that, since both ends of a trip are damped.
CROWDING_POWER = (CROWD_ADVANTAGE - 1) / 2
DECAY = Decay(power=2.0, reach=20.0)
# The standard deviation of the log of a site's traffic, around what its attractions suggest.
SITE_SPREAD = 0.9
# How many answers from a site weigh as much as the model.
MODEL_WEIGHT = 100.0


@dataclass(frozen=True)
class Gravity:
    """Each site's mass as an origin and as a destination, and the decay with distance."""

    leaving: Floats
    arriving: Floats
    decay: Decay

    def totals(self, places: Places) -> tuple[Floats, Floats]:
        """Return each site's departures, and its arrivals."""
        destinations, origins = places.within_reach(self.decay, np.column_stack([self.arriving, self.leaving])).T
        return self.leaving * destinations, self.arriving * origins

    def scaled(self, factors: Floats) -> "Gravity":
        return Gravity(self.leaving * factors, self.arriving * factors, self.decay)


def log_crowding(places: Places, decay: Decay, masses: Floats) -> Floats:
    """Measure how much of the other sites' `masses` is near each site, around 0."""
    logs: Floats = np.log(places.within_reach(decay, masses))
    return logs - float(np.median(logs))
