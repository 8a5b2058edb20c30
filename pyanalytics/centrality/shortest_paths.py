"""Dijkstra's search, compiled, over just the nodes whose shortest paths from a source are not known."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyanalytics.arrays import Floats, Indices
from pyanalytics.centrality.compiled import compiled
from pyanalytics.centrality.network import Network

SAME_LENGTH = 1e-10
LANDMARKS = 4

# Unsigned, so that compiled code does not test each index for being negative.
Nodes: TypeAlias = NDArray[np.uint32]
# Where each node's edges start, the node at the other end of each, and its length.
Adjacency: TypeAlias = tuple[Nodes, Nodes, Floats]


def without_detours(network: Network) -> Network:
    """Leave out the edges that are longer than two steps by way of one of the busiest nodes."""
    origin, destination, length = network.origin, network.destination, 1 / network.weight
    if not len(length) or length.min() == length.max():
        return network
    # So much longer that no path through the edge can tie with a shortest one.
    beaten_below = length - SAME_LENGTH * network.nodes * length.max()
    kept = np.ones(len(length), dtype=bool)
    for landmark in np.argsort(-network.degree(), kind="stable")[:LANDMARKS]:
        inward, outward = np.full((2, network.nodes), np.inf)
        inward[origin[destination == landmark]] = length[destination == landmark]
        outward[destination[origin == landmark]] = length[origin == landmark]
        kept &= inward[origin] + outward[destination] >= beaten_below
    return Network(network.nodes, origin[kept], destination[kept], network.weight[kept])


@compiled
def adjacency(nodes: int, near: Indices, far: Indices, weight: Floats) -> Adjacency:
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
def find_lost(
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
