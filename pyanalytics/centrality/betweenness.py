"""Shortest-path betweenness centrality of a directed network, in which an edge's length is 1 / its weight.

The betweenness of v is the sum, over ordered pairs (s, t) of other nodes, of the share of the shortest paths from s
to t that pass through v. Brandes's algorithm finds it by one search from each source, and a pass back that accumulates
the source's dependency on each node.

Our version is decremental. For each source it keeps the distances and the links, which are the edges that lie on a
shortest path. When a node is deleted, it searches again only for the nodes that lost every shortest path. The first
answer is the same search, with every node lost. Twins share one search.

A 0/1 network goes to `two_steps` if its paths are short. rustworkx ignores weights and cannot reuse an answer, so it
gives only the initial scores of any other 0/1 network.

Brandes (2001), "A faster algorithm for betweenness centrality", Journal of Mathematical Sociology 25(2), 163-177.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import rustworkx

from pyanalytics.centrality.network import Adjacency, Network
from pyanalytics.centrality.shortest_paths import SAME_LENGTH, find_lost, landmarks_of, reverse, without_detours
from pyanalytics.centrality.twins import find_twins
from pyanalytics.centrality.two_steps import TwoStepBetweenness
from pyanalytics.numerics.arrays import Floats, Indices, Nodes
from pyanalytics.numerics.compiled import compiled

SOURCES_AT_ONCE = 32
# For the initial scores of a sparser network, following its edges is quicker than reading a bit for every pair.
MOST_PAIRS_PER_EDGE = 600


def betweenness(network: Network) -> Floats:
    """Return each node's betweenness, holding the paths of only a few sources at a time."""
    if not network.has_two_steps():
        return np.zeros(network.nodes)
    if (network.weight == 1).all():
        is_dense = network.nodes**2 <= MOST_PAIRS_PER_EDGE * len(network.weight)
        if is_dense and (by_two_steps := TwoStepBetweenness(network)).is_quick:
            return by_two_steps(network)
        # On one thread: regions already run in parallel, and threads would add up in a varying order.
        by_node = rustworkx.digraph_betweenness_centrality(
            network.to_rustworkx(), normalized=False, parallel_threshold=network.nodes + 1
        )
        return np.array([by_node[node] for node in range(network.nodes)])
    layout = _Layout.of(network)
    sources = _sources(network)
    scores = np.zeros(network.nodes)
    for first in range(0, len(sources), SOURCES_AT_ONCE):
        scores += _Paths(network.nodes, sources[first : first + SOURCES_AT_ONCE]).repair(layout)
    return scores


class IncrementalBetweenness:
    """Betweenness of a network that loses a node at a time. Its memory grows as nodes squared."""

    def __init__(self, network: Network) -> None:
        self._two_steps = TwoStepBetweenness(network) if (network.weight == 1).all() else None
        self._paths: _Paths | None = None

    def __call__(self, network: Network) -> Floats:
        if self._two_steps and self._two_steps.is_quick:
            return self._two_steps(network)
        if self._paths is None:
            self._paths = _Paths(network.nodes, _sources(network))
        return self._paths.repair(_Layout.of(network))


def _sources(network: Network) -> Indices:
    return np.flatnonzero(np.diff(network.leaving[0]))


@dataclass(frozen=True)
class _Layout:
    """A network as the kernels read it: each node's edges out and in, and its twin."""

    leaving: Adjacency
    arriving: Adjacency
    twin: Indices

    @classmethod
    def of(cls, network: Network) -> Self:
        landmarks = landmarks_of(network)
        leaving = without_detours(network.leaving, landmarks)
        arriving = reverse(leaving)
        return cls(leaving, arriving, find_twins(network.nodes, landmarks, leaving, arriving))


class _Paths:
    """The shortest paths from some sources: a row of distances and a stretch of `links` for each."""

    def __init__(self, nodes: int, sources: Indices) -> None:
        self.sources = sources
        self.distance = np.empty((len(sources), nodes))
        self.first_link = np.zeros(len(sources) + 1, dtype=np.int64)
        self.links = self.spare = np.empty((0, 2), dtype=np.uint32)

    def repair(self, layout: _Layout) -> Floats:
        """Bring the paths up to date with what is left of the network, and return the sources' scores."""
        scores = np.zeros(self.distance.shape[1])
        first_link, links = np.zeros_like(self.first_link), self.spare
        old = (self.first_link, self.links)
        leaving, arriving, done = layout.leaving, layout.arriving, 0
        while done < len(self.sources):
            used = first_link[done]
            if len(links) - used < len(leaving[1]):
                links = np.concatenate([links[:used], np.empty((used + 2 * len(leaving[1]), 2), np.uint32)])
            new = (first_link, links)
            done = _repair(self.sources, done, layout.twin, self.distance, old, new, leaving, arriving, scores)
        self.first_link, self.links, self.spare = first_link, links, self.links
        return scores


@compiled
def _repair(
    sources: Indices,
    done: int,
    twin: Indices,
    distances: Floats,
    old: tuple[Indices, Nodes],
    new: tuple[Indices, Nodes],
    leaving: Adjacency,
    arriving: Adjacency,
    scores: Floats,
) -> int:
    """Repair the sources from number `done` on, while `new` has room. Return the first that is left."""
    (old_first, old_links), (first_link, links) = old, new
    nodes = len(scores)
    paths, share, onward = np.zeros(nodes), np.zeros(nodes), np.zeros(nodes)
    reachable, group_size = np.zeros(nodes), np.zeros(nodes)
    heap, place = np.empty(nodes, dtype=np.uint32), np.empty(nodes, dtype=np.int64)
    for node in range(nodes):
        reachable[node] = arriving[0][node + 1] > arriving[0][node]
        group_size[twin[node]] += 1

    for row in range(done, len(sources)):
        source, count, distance = sources[row], first_link[row], distances[row]
        if len(links) - count < len(leaving[1]):
            return row
        if twin[source] == source and leaving[0][source + 1] > leaving[0][source]:
            paths.fill(0.0)
            paths[source] = 1.0
            if old_first[row] == old_first[row + 1]:
                # Any finite distance with no path to back it marks a node as lost.
                distance.fill(0.0)
            # Links are stored so that all those into a node come before any out of it.
            for link in range(np.uint64(old_first[row]), np.uint64(old_first[row + 1])):
                tail, head = old_links[link, 0], old_links[link, 1]
                through = paths[tail] * reachable[head]
                if through > 0:
                    paths[head] += through
                    links[np.uint64(count), 0], links[np.uint64(count), 1] = tail, head
                    count += 1
            count = find_lost(distance, paths, links, count, leaving, arriving, heap, place)

            # Each of the twins sends one trip to every node but itself.
            twins = group_size[source]
            for node in range(nodes):
                share[node] = onward[node] = (twins - (twin[node] == source)) / max(paths[node], 1.0)
            _return_to(source, twins - 1, distance, paths, arriving, onward)
            for link in range(count - 1, first_link[row] - 1, -1):
                onward[links[np.uint64(link), 0]] += onward[links[np.uint64(link), 1]]
            paths[source] = 0.0
            for node in range(nodes):
                scores[node] += paths[node] * (onward[node] - share[node])
        first_link[row + 1] = count
    return len(sources)


@compiled
def _return_to(source: int, trips: float, distance: Floats, paths: Floats, arriving: Adjacency, onward: Floats) -> None:
    """Add the `trips` from a source's twins to the source itself, which follow its shortest round trips."""
    first, predecessor, length = arriving
    edges = range(first[source], first[source + 1] if trips else first[source])
    shortest, round_trips = np.inf, 0.0
    for edge in edges:
        shortest = min(shortest, distance[predecessor[edge]] + length[edge])
    for edge in edges:
        if distance[predecessor[edge]] + length[edge] <= shortest * (1 + SAME_LENGTH):
            round_trips += paths[predecessor[edge]]
    for edge in edges:
        if round_trips and distance[predecessor[edge]] + length[edge] <= shortest * (1 + SAME_LENGTH):
            onward[predecessor[edge]] += trips / round_trips
