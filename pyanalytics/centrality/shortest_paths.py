"""Dijkstra's search, compiled, over just the nodes whose shortest paths from a source are not known."""

import numpy as np

from pyanalytics.centrality.network import Adjacency, Network
from pyanalytics.numerics.arrays import Floats, Indices, Nodes
from pyanalytics.numerics.compiled import compiled

SAME_LENGTH = 1e-10
LANDMARKS = 4


def landmarks_of(network: Network) -> Indices:
    """Return the busiest nodes, which many shortest paths pass. With equal lengths no detour pays, so none."""
    if not len(network.weight) or network.weight.min() == network.weight.max():
        return np.zeros(0, dtype=np.int64)
    degree = network.degree()
    return np.flatnonzero(degree >= np.sort(degree)[-LANDMARKS:][0])[-LANDMARKS:]


@compiled
def without_detours(leaving: Adjacency, landmarks: Indices) -> Adjacency:
    """Give each edge its length. Leave out self-trips, and edges longer than two steps by way of a landmark."""
    first, destination, weight = leaving
    nodes = len(first) - 1
    length, longest = np.empty(len(weight)), 0.0
    number = np.full(nodes, LANDMARKS)
    for place in range(len(landmarks)):
        number[landmarks[place]] = place
    # The last column takes the edges that touch no landmark, and is never read.
    inward, outward = np.full((nodes, LANDMARKS + 1), np.inf), np.full((nodes, LANDMARKS + 1), np.inf)
    for node in range(nodes):
        for edge in range(first[node], first[node + 1]):
            length[edge] = 1.0 / weight[edge]
            longest = max(longest, length[edge])
            inward[node, number[destination[edge]]] = outward[destination[edge], number[node]] = length[edge]
    # So much longer that no path through the edge can tie with a shortest one.
    margin = SAME_LENGTH * nodes * longest
    new_first, successor, count = np.zeros_like(first), np.empty_like(destination), np.uint64(0)
    for node in range(nodes):
        for edge in range(first[node], first[node + 1]):
            head, direct, detour = destination[edge], length[edge], np.inf
            for place in range(LANDMARKS):
                detour = min(detour, inward[node, place] + outward[head, place])
            successor[count], length[count] = head, direct
            count += np.uint64((detour >= direct - margin) & (head != node))
        new_first[node + 1] = count
    return new_first, successor[:count], length[:count]


@compiled
def reverse(leaving: Adjacency) -> Adjacency:
    """Group the edges by the node at which they arrive."""
    first_out, successor, length_out = leaving
    nodes = len(first_out) - 1
    first = np.zeros(nodes + 2, dtype=np.uint32)
    for edge in range(len(successor)):
        first[successor[edge] + 2] += 1
    for node in range(nodes):
        first[node + 2] += first[node + 1]
    predecessor, length = np.empty_like(successor), np.empty_like(length_out)
    for node in range(nodes):
        for edge in range(first_out[node], first_out[node + 1]):
            place = first[successor[edge] + 1]
            predecessor[place], length[place] = node, length_out[edge]
            first[successor[edge] + 1] += 1
    return first[:-1], predecessor, length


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
