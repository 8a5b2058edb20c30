"""Weighted PageRank: the stationary distribution of a random walk that follows an edge or teleports.

With P the matrix M scaled to rows that add up to 1, the scores x of n nodes solve x = 0.85 P'x + 0.15 / n. A node with
no edge out (a dangling node) has a uniform row in P.

Brin and Page (1998), "The anatomy of a large-scale hypertextual Web search engine", Computer Networks and ISDN
Systems 30, 107-117.
"""

import numpy as np
import rustworkx

from pyanalytics.centrality.network import Adjacency, Network
from pyanalytics.numerics.arrays import Floats
from pyanalytics.numerics.compiled import compiled

DAMPING = 0.85
# Scores are compared at 9 decimals, so they must be right well beyond that.
TOLERANCE = 1e-14


def pagerank(network: Network) -> Floats:
    """Return each node's PageRank. They add up to 1."""
    scores = rustworkx.pagerank(network.to_rustworkx(), DAMPING, weight_fn=float, tol=TOLERANCE, max_iter=1000)
    return np.array([scores[node] for node in range(network.nodes)])


class IncrementalPageRank:
    """PageRank of a network that loses a node at a time, each answer starting from the last.

    rustworkx takes a new graph and a Python call per edge for every answer, which costs more than the answer.
    """

    def __init__(self, network: Network) -> None:
        self._scores = np.ones(network.nodes)

    def __call__(self, network: Network) -> Floats:
        _gauss_seidel(self._scores, network.leaving)
        return self._scores.copy()


@compiled
def _gauss_seidel(scores: Floats, leaving: Adjacency) -> None:
    """Solve scores = teleport + DAMPING * P'scores in place, by pushing each node's residual to its neighbours.

    Teleport and dangling mass are both uniform, so any `teleport` that is the same at all nodes gives a multiple of
    PageRank. Each sweep takes the one whose residuals add up to 0. With a fixed one, their sum would fade only as
    fast as the damping, which takes several times the sweeps.
    """
    first, destination, weight = leaving
    nodes = len(scores)
    residual, per_weight, stays = np.zeros(nodes), np.zeros(nodes), np.zeros(nodes)
    for node in range(nodes):
        total = own = 0.0
        for edge in range(first[node], first[node + 1]):
            total += weight[edge]
            own = weight[edge] if destination[edge] == node else own
        if total:
            per_weight[node], stays[node] = DAMPING / total, DAMPING * own / total
        residual[node] -= scores[node]
        sent = scores[node] * per_weight[node]
        for edge in range(first[node], first[node + 1]):
            residual[destination[edge]] += sent * weight[edge]

    settled = False
    while not settled:
        settled, mean = True, _total(residual) / nodes
        for node in range(nodes):
            residual[node] -= mean
        for node in range(nodes):
            if abs(residual[node]) > TOLERANCE * abs(scores[node]):
                settled = False
                change = residual[node] / (1.0 - stays[node])
                scores[node] += change
                sent = change * per_weight[node]
                for edge in range(first[node], first[node + 1]):
                    residual[destination[edge]] += sent * weight[edge]
                residual[node] = 0.0
    total = _total(scores)
    for node in range(nodes):
        scores[node] /= total


@compiled
def _total(values: Floats) -> float:
    total = 0.0
    for value in values:
        total += value
    return total
