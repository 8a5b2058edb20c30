"""PageRank with damping 0.85, and uniform teleport and dangling mass."""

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


class ShrinkingPageRank:
    """PageRank of a network that loses a node at a time, each answer starting from the last.

    rustworkx takes a new graph and a Python call per edge for every answer, which costs more than the answer.
    """

    def __init__(self, network: Network) -> None:
        self._scores = np.ones(network.nodes)

    def __call__(self, network: Network) -> Floats:
        _settle(self._scores, network.leaving)
        return self._scores.copy()


@compiled
def _settle(scores: Floats, leaving: Adjacency) -> None:
    """Solve scores = jumps + DAMPING * P'scores in place, by passing each node's error on to its neighbours.

    Teleport and dangling mass are both uniform, so any `jumps` that is the same at all nodes gives a multiple of
    PageRank. Each sweep takes the one whose errors add up to 0. With a fixed one, their sum would fade only as
    fast as the damping, which takes several times the sweeps.
    """
    first, destination, weight = leaving
    nodes = len(scores)
    error, per_weight, stays = np.zeros(nodes), np.zeros(nodes), np.zeros(nodes)
    for node in range(nodes):
        total = own = 0.0
        for edge in range(first[node], first[node + 1]):
            total += weight[edge]
            own = weight[edge] if destination[edge] == node else own
        if total:
            per_weight[node], stays[node] = DAMPING / total, DAMPING * own / total
        error[node] -= scores[node]
        sent = scores[node] * per_weight[node]
        for edge in range(first[node], first[node + 1]):
            error[destination[edge]] += sent * weight[edge]

    settled = False
    while not settled:
        settled, mean = True, error.sum() / nodes
        for node in range(nodes):
            error[node] -= mean
        for node in range(nodes):
            if abs(error[node]) > TOLERANCE * abs(scores[node]):
                settled = False
                change = error[node] / (1.0 - stays[node])
                scores[node] += change
                sent = change * per_weight[node]
                for edge in range(first[node], first[node + 1]):
                    error[destination[edge]] += sent * weight[edge]
                error[node] = 0.0
    total = scores.sum()
    for node in range(nodes):
        scores[node] /= total
