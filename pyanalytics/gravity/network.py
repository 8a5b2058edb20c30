"""From a gravity model to the pairs that are stored."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyanalytics.gravity.answers import Answers, blend
from pyanalytics.gravity.balancing import balance, ratio, traffic_of
from pyanalytics.gravity.evidence import Evidence
from pyanalytics.gravity.model import Gravity
from pyanalytics.gravity.pair_sampling import Sample, sample_pairs
from pyanalytics.gravity.places import Places
from pyanalytics.gravity.scale import scaled
from pyanalytics.numerics.arrays import Floats, Indices, sum_by

PAIRS_PER_SITE = 150
# A network with no more pairs than this is stored whole.
FEW_PAIRS = 250_000
# The quietest site's boats are still spread over about this many draws each way.
FEWEST_DRAWS = 20
# A site that falls short of its traffic by a smaller share than this does so by rounding.
NEGLIGIBLE = 1e-6


@dataclass(frozen=True)
class NetworkModel:
    """What a network is built from. Traffic includes the boats that come back to a site.

    `modelled` is each site's traffic under `gravity`. `target` is what it must have instead, or NaN if that is to
    follow from the other sites' traffic and answers.
    """

    gravity: Gravity
    modelled: Floats
    target: Floats
    concentration: float

    @property
    def expected(self) -> Floats:
        return np.where(np.isnan(self.target), self.modelled, self.target)


@dataclass(frozen=True)
class Network:
    """Boats between sites. `chance_kept` is the share of a pair's boats that are its own, and not of pairs left out."""

    origin: Indices
    destination: Indices
    boats: Floats
    chance_kept: Floats


def build_network(evidence: Evidence, model: NetworkModel) -> Network:
    """Sample the model's pairs, give the sites their traffic, blend in the answers, and scale to what is known."""
    places, sites, moves = evidence.places, len(evidence.places), evidence.answers.between_sites()
    gravity, moving = model.gravity, 1 - evidence.answers.share_returning(sites, model.concentration)
    sample = _sampled_pairs(places, gravity.scaled(model.expected / model.modelled), model.expected * moving)
    sample, named = sample.including(moves.origin, moves.destination, sites)
    origin, destination, traffic = sample.row, sample.column, model.expected
    deterrence = gravity.decay.deterrence(places.squared_distances(origin, destination))
    boats = gravity.leaving[origin] * gravity.arriving[destination] * deterrence / sample.chance
    if len(moves):
        # The first takes out what the sampling added to each site. After the second, busier sites feed their partners.
        for wanted in (model.modelled, model.target):
            boats = balance(origin, destination, boats, wanted * moving)
        heard = (sum_by(named, counts, len(boats)) for counts in (moves.arrivals, moves.departures))
        boats = blend(Answers(origin, destination, *heard), boats, sites, model.concentration)
        traffic = traffic_of(origin, destination, boats, sites) / moving
    traffic = scaled(traffic, evidence.known_traffic, evidence.total_boats)
    boats = balance(origin, destination, boats, traffic * moving)

    # The rest of a site's traffic is boats that come back to it.
    returning = traffic - traffic_of(origin, destination, boats, sites)
    home, kept = np.flatnonzero(returning > NEGLIGIBLE * traffic), boats > 0
    return Network(
        np.concatenate([origin[kept], home]),
        np.concatenate([destination[kept], home]),
        np.concatenate([boats[kept], returning[home]]),
        np.concatenate([sample.chance[kept], np.ones(len(home))]),
    )


def _sampled_pairs(places: Places, gravity: Gravity, traffic: Floats) -> Sample:
    """Sample pairs by how much they matter to either end. A busy site gets more draws, since plans turn on it."""
    sites = len(places)
    per_site = max(PAIRS_PER_SITE, FEW_PAIRS / sites)
    if per_site >= sites - 1:
        origin, destination = np.nonzero(~np.eye(sites, dtype=bool))
        return Sample(origin, destination, np.ones(len(origin)))

    order = places.neighbourly_order()
    traffic, leaving = traffic[order], gravity.leaving[order]
    draws = np.maximum(FEWEST_DRAWS, per_site / 2 * np.sqrt(traffic) / np.sqrt(traffic).mean())
    draws_per_boat = ratio(draws, traffic)

    # Rows are destinations, which the sampling serves best: what arrives at a site decides its risk.
    def chances(part: slice, deterrences: NDArray[np.float32]) -> Floats:
        boats = deterrences * leaving
        boats *= ratio(traffic[part], boats.sum(axis=1))[:, None]
        boats *= draws_per_boat[part, None] + draws_per_boat
        return boats

    in_order = Places(places.points[order], places.position_variance[order])
    sample = sample_pairs(in_order, gravity.decay, np.arange(sites), chances)
    return Sample(order[sample.column], order[sample.row], sample.chance)
