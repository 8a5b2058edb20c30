"""Invented networks whose truth is known, and surveys of them."""

from dataclasses import dataclass

import numpy as np

from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.estimate import estimate
from pyanalytics.gravity.evidence import SIZE, Evidence
from pyanalytics.gravity.network import build_network
from pyanalytics.gravity.places import Places

NO_ANSWERS = Answers(np.zeros(0, int), np.zeros(0, int), np.zeros(0), np.zeros(0))


@dataclass(frozen=True)
class World:
    points: np.ndarray
    size: np.ndarray
    boats: np.ndarray

    def evidence(self, answers=NO_ANSWERS, known=None, total=None):
        blank = np.full(len(self.size), np.nan)
        places = Places(self.points, np.zeros(len(self.size)))
        log_size = np.log(self.size / np.median(self.size))
        return Evidence(places, {SIZE: log_size}, answers, blank if known is None else known, total)

    def survey(self, efforts, seed=0):
        """Ask as many boaters at each site as `efforts` maps it to, both where they were and where they go."""
        rng, (arrivals, departures) = np.random.default_rng(seed), np.zeros((2, *self.boats.shape))
        for site, asked in efforts.items():
            arrivals[:, site] = rng.multinomial(asked, self.boats[:, site] / self.boats[:, site].sum())
            departures[site] = rng.multinomial(asked, self.boats[site] / self.boats[site].sum())
        pairs = np.nonzero(arrivals + departures)
        return Answers(*pairs, arrivals[pairs], departures[pairs])


def world(sites=60, seed=0, size_power=0.8, decay_power=3.0, effects=0.0, noise=0.0):
    """Scatter sites over 200 km. `effects` is the spread of their log masses, and `noise` that of the pairs' boats."""
    rng = np.random.default_rng(seed)
    points, size = rng.uniform(0, 200, (sites, 2)), rng.lognormal(4, 1, sites)
    mass = size**size_power * rng.lognormal(0, effects, sites)
    boats = np.outer(mass, mass) * (1 + squared_distances(points) / 15**2) ** (-decay_power / 2)
    np.fill_diagonal(boats, 0)
    return World(points, size, boats * rng.lognormal(0, noise, boats.shape))


def squared_distances(points):
    return ((points[:, None] - points) ** 2).sum(axis=2)


def traffic(boats):
    return (boats.sum(axis=0) + boats.sum(axis=1)) / 2


def estimated_boats(evidence):
    network = build_network(evidence, estimate(evidence).model)
    boats = np.zeros((len(evidence.places),) * 2)
    boats[network.origin, network.destination] = network.boats
    return boats


def parameters(found):
    return {row.parameter: row.parameter_value for row in found.parameters}
