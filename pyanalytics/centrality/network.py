"""The matrix M that a metric sees."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import rustworkx

from pyanalytics.arrays import Floats, Indices, Mask, sum_by


@dataclass(frozen=True)
class Network:
    """A weighted directed graph on nodes 0 to `nodes` - 1, its edges sorted by origin and destination."""

    nodes: int
    origin: Indices
    destination: Indices
    weight: Floats

    @classmethod
    def from_edges(cls, nodes: int, origin: Indices, destination: Indices, weight: Floats) -> Self:
        """Sort the edges, so that no sum depends on the order in which they came."""
        order = np.lexsort((destination, origin))
        return cls(
            nodes,
            origin[order].astype(np.int64),
            destination[order].astype(np.int64),
            weight[order].astype(np.float64),
        )

    def without(self, node: int) -> "Network":
        """Delete a node's row and column. The other nodes keep their numbers."""
        kept = (self.origin != node) & (self.destination != node)
        return Network(self.nodes, self.origin[kept], self.destination[kept], self.weight[kept])

    def has_edge(self) -> Mask:
        """Say which nodes have an edge in either direction."""
        touched = np.zeros(self.nodes, dtype=bool)
        touched[self.origin] = touched[self.destination] = True
        return touched

    def degree(self) -> Floats:
        """Return row sum plus column sum, so that a self-trip counts twice."""
        leaving = sum_by(self.origin, self.weight, self.nodes)
        return leaving + sum_by(self.destination, self.weight, self.nodes)

    def to_rustworkx(self) -> "rustworkx.PyDiGraph[None, float]":
        graph: rustworkx.PyDiGraph[None, float] = rustworkx.PyDiGraph()
        graph.add_nodes_from([None] * self.nodes)
        edges = zip(self.origin.tolist(), self.destination.tolist(), self.weight.tolist(), strict=True)
        graph.add_edges_from(edges)
        return graph
