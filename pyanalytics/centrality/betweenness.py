"""Directed betweenness over all shortest paths, with edge length 1 / weight.

rustworkx ignores weights and cannot reuse an answer, so it serves for one look at a 0/1 network. The rest is
Brandes's algorithm with a memory. For each source it keeps the distances and the links (edges that lie on a
shortest path). When a node is deleted, only the nodes that lost every shortest path are searched for again.
The first answer is the same search, with every node lost.
"""

from typing import TypeAlias

import numpy as np
import rustworkx
from numpy.typing import NDArray

from pyanalytics.arrays import Floats, Indices
from pyanalytics.centrality.compiled import compiled
from pyanalytics.centrality.network import Network

SAME_LENGTH = 1e-10
SOURCES_AT_ONCE = 32

# Unsigned, so that compiled code does not test each index for being negative.
Nodes: TypeAlias = NDArray[np.uint32]
# Where each node's edges start, the node at the other end of each, and its length.
Adjacency: TypeAlias = tuple[Nodes, Nodes, Floats]


def betweenness(network: Network) -> Floats:
    """Return each node's betweenness, holding the paths of only a few sources at a time."""
    if (network.weight == 1).all():
        # On one thread: regions already run in parallel, and threads would add up in a varying order.
        by_node = rustworkx.digraph_betweenness_centrality(
            network.to_rustworkx(), normalized=False, parallel_threshold=network.nodes + 1
        )
        return np.array([by_node[node] for node in range(network.nodes)])
    leaving, arriving = _adjacencies(network)
    sources = np.unique(network.origin)
    scores = np.zeros(network.nodes)
    for first in range(0, len(sources), SOURCES_AT_ONCE):
        scores += _Paths(network.nodes, sources[first : first + SOURCES_AT_ONCE]).repair(leaving, arriving)
    return scores


class ShrinkingBetweenness:
    """Betweenness of a network that loses a node at a time. Its memory grows as nodes squared."""

    def __init__(self) -> None:
        self._paths: _Paths | None = None

    def __call__(self, network: Network) -> Floats:
        if self._paths is None:
            self._paths = _Paths(network.nodes, np.unique(network.origin))
        return self._paths.repair(*_adjacencies(network))


def _adjacencies(network: Network) -> tuple[Adjacency, Adjacency]:
    nodes, origin, destination = network.nodes, network.origin, network.destination
    return (
        _adjacency(nodes, origin, destination, network.weight),
        _adjacency(nodes, destination, origin, network.weight),
    )


class _Paths:
    """The shortest paths from some sources: a row of distances and a stretch of `links` for each."""

    def __init__(self, nodes: int, sources: Indices) -> None:
        self.sources = sources
        # Any finite distance with no path to back it marks a node as lost.
        self.distance = np.zeros((len(sources), nodes))
        self.first_link = np.zeros(len(sources) + 1, dtype=np.int64)
        self.links = self.spare = np.empty((0, 2), dtype=np.uint32)

    def repair(self, leaving: Adjacency, arriving: Adjacency) -> Floats:
        """Bring the paths up to date with what is left of the network, and return the sources' scores."""
        scores = np.zeros(self.distance.shape[1])
        first_link, links = np.zeros_like(self.first_link), self.spare
        old = (self.first_link, self.links)
        done = 0
        while done < len(self.sources):
            used = first_link[done]
            if len(links) - used < len(leaving[1]):
                links = np.concatenate([links[:used], np.empty((used + 2 * len(leaving[1]), 2), np.uint32)])
            done = _repair(
                self.sources, done, self.distance, old, (first_link, links), leaving, arriving, scores
            )
        self.first_link, self.links, self.spare = first_link, links, self.links
        return scores


@compiled
def _adjacency(nodes: int, near: Indices, far: Indices, weight: Floats) -> Adjacency:
    """Group the edges by their `near` end. Self-trips lie on no shortest path."""
    first = np.zeros(nodes + 2, dtype=np.uint32)
    for edge in range(len(near)):
        if near[edge] != far[edge]:
            first[near[edge] + 2] += 1
    for node in range(nodes):
        first[node + 2] += first[node + 1]
    neighbour, length = np.empty(first[-1], dtype=np.uint32), np.empty(first[-1])
    for edge in range(len(near)):
        if near[edge] != far[edge]:
            place = first[near[edge] + 1]
            neighbour[place], length[place] = far[edge], 1.0 / weight[edge]
            first[near[edge] + 1] += 1
    return first, neighbour, length


@compiled
def _repair(
    sources: Indices,
    done: int,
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
    paths, onward, reachable = np.zeros(nodes), np.zeros(nodes), np.zeros(nodes)
    heap, place = np.empty(nodes, dtype=np.uint32), np.empty(nodes, dtype=np.int64)
    for node in range(nodes):
        reachable[node] = arriving[0][node + 1] > arriving[0][node]

    for row in range(done, len(sources)):
        source, count = sources[row], first_link[row]
        if len(links) - count < len(leaving[1]):
            return row
        if leaving[0][source + 1] > leaving[0][source]:
            for node in range(nodes):
                paths[node] = 0.0
            paths[source] = 1.0
            # Links are stored so that all those into a node come before any out of it.
            for link in range(old_first[row], old_first[row + 1]):
                tail, head = old_links[link, 0], old_links[link, 1]
                through = paths[tail] * reachable[head]
                paths[head] += through
                links[count, 0], links[count, 1] = tail, head
                count += through > 0
            count = _find_lost(distances[row], paths, links, count, leaving, arriving, heap, place)

            for node in range(nodes):
                onward[node] = 1.0 / max(paths[node], 1.0)
            for link in range(count - 1, first_link[row] - 1, -1):
                onward[links[link, 0]] += onward[links[link, 1]]
            paths[source] = 0.0
            for node in range(nodes):
                scores[node] += paths[node] * (onward[node] - 1.0 / max(paths[node], 1.0))
        first_link[row + 1] = count
    return len(sources)


@compiled
def _find_lost(
    distance: Floats,
    paths: Floats,
    links: Nodes,
    count: int,
    leaving: Adjacency,
    arriving: Adjacency,
    heap: Nodes,
    place: Indices,
) -> int:
    """Run Dijkstra's search over the nodes that had a path and have none now. Return the new link count."""
    (first_out, successor, length_out), (first_in, predecessor, length_in) = leaving, arriving
    lost = 0
    for node in range(len(paths)):
        if (paths[node] == 0) & (distance[node] < np.inf):
            distance[node] = np.inf
            heap[lost] = node
            lost += 1

    waiting = 0
    for index in range(lost):
        node = heap[index]
        nearest = np.inf
        for edge in range(first_in[node], first_in[node + 1]):
            nearest = min(nearest, distance[predecessor[edge]] + length_in[edge])
        if nearest < np.inf:
            distance[node], place[node] = nearest, waiting
            _rise(heap, place, distance, node)
            waiting += 1

    while waiting:
        node = heap[0]
        waiting -= 1
        _sink(heap, place, distance, waiting)
        reach = distance[node] * (1 + SAME_LENGTH)
        for edge in range(first_in[node], first_in[node + 1]):
            tail = predecessor[edge]
            if distance[tail] + length_in[edge] <= reach and paths[tail] > 0:
                paths[node] += paths[tail]
                links[count, 0], links[count, 1] = tail, node
                count += 1
        for edge in range(first_out[node], first_out[node + 1]):
            head, length = successor[edge], distance[node] + length_out[edge]
            if length < distance[head] and paths[head] == 0:
                if distance[head] == np.inf:
                    place[head] = waiting
                    waiting += 1
                distance[head] = length
                _rise(heap, place, distance, head)
    return count


@compiled
def _rise(heap: Nodes, place: Indices, distance: Floats, node: int) -> None:
    """Move `node` up a binary heap from its place to where its distance belongs."""
    index = place[node]
    while index > 0:
        parent = (index - 1) >> 1
        if distance[heap[parent]] <= distance[node]:
            break
        heap[index] = heap[parent]
        place[heap[index]] = index
        index = parent
    heap[index], place[node] = node, index


@compiled
def _sink(heap: Nodes, place: Indices, distance: Floats, size: int) -> None:
    """Fill the top of a binary heap, which has just shrunk to `size`, with its last node."""
    # That node stays at `heap[size]` meanwhile, so a left child always has a neighbour to compare with.
    node, index = heap[size], 0
    while 2 * index + 1 < size:
        child = 2 * index + 1
        child += distance[heap[child + 1]] < distance[heap[child]]
        if distance[heap[child]] >= distance[node]:
            break
        heap[index] = heap[child]
        place[heap[index]] = index
        index = child
    heap[index], place[node] = node, index
