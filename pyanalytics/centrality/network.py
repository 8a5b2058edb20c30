"""The matrix M that a metric sees, in compressed sparse rows."""

from dataclasses import dataclass
from typing import Self, TypeAlias

import numpy as np
import rustworkx

from pyanalytics.numerics.arrays import Floats, Indices, Mask, Nodes
from pyanalytics.numerics.compiled import compiled

# Where each node's edges start, the node at the other end of each, and its weight or length.
Adjacency: TypeAlias = tuple[Nodes, Nodes, Floats]


@dataclass(frozen=True, eq=False)
class Network:
    """A weighted directed graph on nodes 0 to `nodes` - 1, its edges sorted by origin and destination.

    `has_edge` says which nodes have one in either direction.
    """

    leaving: Adjacency
    has_edge: Mask

    @classmethod
    def from_edges(cls, nodes: int, origin: Indices, destination: Indices, weight: Floats) -> Self:
        """Sort the edges, each pair once, so that no sum depends on the order in which they came."""
        order = np.argsort(origin.astype(np.int64) * nodes + destination)
        first = np.concatenate([[0], np.bincount(origin, minlength=nodes).cumsum()])
        leaving = first.astype(np.uint32), destination[order].astype(np.uint32), weight[order].astype(np.float64)
        has_edge = np.zeros(nodes, dtype=bool)
        has_edge[origin] = has_edge[destination] = True
        return cls(leaving, has_edge)

    @property
    def nodes(self) -> int:
        return len(self.leaving[0]) - 1

    @property
    def weight(self) -> Floats:
        return self.leaving[2]

    def without(self, node: int) -> "Network":
        """Delete a node's row and column. The other nodes keep their numbers."""
        return Network(*_without(self.leaving, node))

    def has_two_steps(self) -> bool:
        """Say whether any node both sends and receives. In an infested subnetwork none does."""
        first, destination, _ = self.leaving
        return bool(np.diff(first)[destination].any())

    def degree(self) -> Floats:
        """Return weighted degree (strength): row sum plus column sum, so that a self-trip counts twice."""
        return _degree(self.leaving)

    def to_rustworkx(self) -> "rustworkx.PyDiGraph[None, float]":
        first, destination, weight = self.leaving
        origin = np.repeat(np.arange(self.nodes), np.diff(first))
        graph: rustworkx.PyDiGraph[None, float] = rustworkx.PyDiGraph()
        graph.add_nodes_from([None] * self.nodes)
        # Views give one Python number at a time, where lists would hold them all at once.
        graph.extend_from_weighted_edge_list(zip(origin.data, destination.data, weight.data, strict=True))
        return graph


@compiled
def _without(leaving: Adjacency, deleted: int) -> tuple[Adjacency, Mask]:
    first, destination, weight = leaving
    new_first, new_destination, new_weight = np.empty_like(first), np.empty_like(destination), np.empty_like(weight)
    has_edge = np.zeros(len(first) - 1, dtype=np.bool_)
    count = new_first[0] = np.uint64(0)
    for node in range(len(has_edge)):
        for edge in range(first[node], first[node + (node != deleted)]):
            head = destination[edge]
            new_destination[count], new_weight[count], has_edge[head] = head, weight[edge], True
            count += np.uint64(head != deleted)
        new_first[node + 1] = count
        has_edge[node] |= count > new_first[node]
    has_edge[deleted] = False
    return (new_first, new_destination[:count], new_weight[:count]), has_edge


@compiled
def _degree(leaving: Adjacency) -> Floats:
    first, destination, weight = leaving
    sent, received = np.zeros(len(first) - 1), np.zeros(len(first) - 1)
    for node in range(len(sent)):
        total = 0.0
        for edge in range(first[node], first[node + 1]):
            total += weight[edge]
            received[destination[edge]] += weight[edge]
        sent[node] = total
    for node in range(len(sent)):
        sent[node] += received[node]
    return sent
