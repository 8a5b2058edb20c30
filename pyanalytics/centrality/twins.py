"""Find twins: nodes whose shortest paths are the same after their first edge, so that one search serves all."""

import numpy as np

from pyanalytics.centrality.network import Adjacency
from pyanalytics.centrality.shortest_paths import SAME_LENGTH, find_lost
from pyanalytics.numerics.arrays import Indices
from pyanalytics.numerics.compiled import compiled

# To find the followers of a landmark costs about as much as to repair the paths of this many sources.
FEWEST_FOLLOWERS = 10


def find_twins(nodes: int, landmarks: Indices, leaving: Adjacency, arriving: Adjacency) -> Indices:
    """Return the first of each node's twins, which may be itself. Most lakes have others."""
    twin = _with_same_edges(leaving, nodes)
    for landmark in landmarks[_nearest_to(leaving)[landmarks] >= FEWEST_FOLLOWERS]:
        _join_followers(twin, landmark, leaving, arriving)
    return twin


@compiled
def _nearest_to(leaving: Adjacency) -> Indices:
    """Count, for each node, those whose shortest edge leads to it. No others can follow it."""
    first, successor, length = leaving
    count = np.zeros(len(first) - 1, dtype=np.int64)
    for node in range(len(count)):
        shortest = first[node]
        for edge in range(first[node], first[node + 1]):
            shortest = edge if length[edge] < length[shortest] else shortest
        if shortest < first[node + 1]:
            count[successor[shortest]] += 1
    return count


@compiled
def _with_same_edges(leaving: Adjacency, nodes: int) -> Indices:
    """For each node, find the first that has exactly the same edges out."""
    first, successor, length = leaving
    twin, originals, signature = np.arange(nodes), np.empty(nodes, dtype=np.int64), np.empty(nodes)
    found = 0
    for node in range(nodes):
        start, edges, mark = first[node], first[node + 1] - first[node], 0.0
        for edge in range(start, first[node + 1]):
            mark += length[edge] * (successor[edge] + 0.5) ** 2
        for index in range(found):
            other = originals[index]
            if signature[index] == mark and first[other + 1] - first[other] == edges:
                same = True
                for edge in range(edges):
                    mine, theirs = np.int64(start) + np.int64(edge), np.int64(first[other]) + np.int64(edge)
                    same &= successor[mine] == successor[theirs] and length[mine] == length[theirs]
                if same:
                    twin[node] = other
                    break
        if twin[node] == node:
            originals[found], signature[found] = node, mark
            found += 1
    return twin


@compiled
def _join_followers(twin: Indices, landmark: int, leaving: Adjacency, arriving: Adjacency) -> None:
    """Make twins of the nodes whose every shortest path starts with their edge to `landmark`."""
    nodes, (first_out, successor, length_out), (first_in, predecessor, length_in) = len(twin), leaving, arriving
    distance, paths = np.zeros(nodes), np.zeros(nodes)
    paths[landmark] = 1.0
    links, heap = np.empty((len(successor), 2), dtype=np.uint32), np.empty(nodes, dtype=np.uint32)
    find_lost(distance, paths, links, 0, leaving, arriving, heap, np.empty(nodes, dtype=np.int64))

    # Lengths tie within a share of the whole path, so a long enough first edge would make new ties.
    longest_start = np.inf
    for node in range(nodes):
        for edge in range(first_in[node], first_in[node + 1]):
            room = (distance[predecessor[edge]] + length_in[edge] - distance[node]) / SAME_LENGTH - distance[node]
            if room > 0:
                longest_start = min(longest_start, room)

    leader = -1
    for edge in range(first_in[landmark], first_in[landmark + 1]):
        node, start = predecessor[edge], length_in[edge]
        follows = start < longest_start
        for other in range(first_out[node], first_out[node + 1]):
            by_landmark = (start + distance[successor[other]]) * (1 + 2 * SAME_LENGTH)
            follows &= successor[other] == landmark or length_out[other] > by_landmark
        if follows:
            leader = node if leader < 0 else leader
            twin[node] = leader
