"""Kleinberg's hub and authority scores (HITS), exact even where the top eigenvalue is repeated.

The scores are the limit of the iteration authority = M' hub, hub = M authority, which starts from hub = 1. So authority
is the projection of M'1 onto the top eigenspace of M'M. That matrix is block diagonal, and each block has one top
eigenvector, which the Lanczos method finds. Nodes outside the dominant blocks score exactly 0. The iteration itself,
which rustworkx's `hits` uses, does not converge when two blocks nearly tie.

Kleinberg (1999), "Authoritative sources in a hyperlinked environment", Journal of the ACM 46(5), 604-632.
"""

from functools import lru_cache

import numpy as np

from pyanalytics.centrality.network import Adjacency, Network
from pyanalytics.numerics.arrays import Floats, Indices, Nodes
from pyanalytics.numerics.compiled import compiled

SAME_EIGENVALUE = 1e-10
NEGLIGIBLE = 1e-12
RESIDUAL = 1e-15
BASIS_SIZE = 60
MOST_RESTARTS = 500


def hub_plus_authority(network: Network) -> Floats:
    return np.add(*hubs_and_authorities(network))


def hub_times_authority(network: Network) -> Floats:
    return np.multiply(*hubs_and_authorities(network))


# The two metrics ask in turn, and usually about the same network.
@lru_cache(maxsize=1)
def hubs_and_authorities(network: Network) -> tuple[Floats, Floats]:
    """Return hub and authority scores, each scaled to a maximum of 1."""
    if not len(network.weight):
        return np.zeros(network.nodes), np.zeros(network.nodes)
    first, destination, weight = network.leaving
    return _hubs_and_authorities((first, destination, weight / weight.max()))


@compiled
def _hubs_and_authorities(matrix: Adjacency) -> tuple[Floats, Floats]:
    """Project M'1 onto the top eigenvectors of the dominant components."""
    component, upper_bound, received = _components(matrix)
    nodes = len(component)
    authority, eigenvalue, hub = np.zeros(nodes), np.zeros(nodes), np.empty(nodes)
    top = value = 0.0
    while True:
        candidate = np.argmax(upper_bound)
        if upper_bound[candidate] <= top * (1 - SAME_EIGENVALUE):
            break
        upper_bound[candidate], vector, size = 0.0, np.zeros(nodes), 0
        for node in range(nodes):
            if component[node] == candidate:
                vector[node], size = received[node], size + 1
        # Starting from M'1 keeps its projection when two eigenvalues of one component are too close to separate.
        for _ in range(MOST_RESTARTS):
            value, vector, converged = _lanczos(matrix, vector, size)
            if converged:
                break
        overlap, top = _dot(vector, received), max(top, value)
        for node in range(nodes):
            if component[node] == candidate:
                authority[node], eigenvalue[node] = vector[node] * overlap, value
    for node in range(nodes):
        authority[node] *= eigenvalue[node] >= top * (1 - SAME_EIGENVALUE)
    first, destination, weight = matrix
    for node in range(nodes):
        hub[node] = _row_times(destination, weight, first[node], first[node + 1], authority)
    return _scaled(hub), _scaled(authority)


@compiled
def _scaled(scores: Floats) -> Floats:
    top = scores[np.argmax(scores)]
    for node in range(len(scores)):
        scaled = scores[node] / top
        scores[node] = 0.0 if scaled < NEGLIGIBLE else scaled
    return scores


@compiled
def _components(matrix: Adjacency) -> tuple[Indices, Floats, Floats]:
    """Join columns that share a row. Also bound each component's eigenvalue by its largest row sum in M'M; and M'1."""
    first, destination, weight = matrix
    nodes = len(first) - 1
    component = np.arange(nodes)
    received, row_sum, upper_bound = np.zeros(nodes), np.zeros(nodes), np.zeros(nodes)
    for node in range(nodes):
        sent = 0.0
        for edge in range(first[node], first[node + 1]):
            sent += weight[edge]
            one, other = np.uint64(destination[first[node]]), np.uint64(destination[edge])
            while component[one] != component[other]:
                if component[one] < component[other]:
                    one, other = other, one
                parent = np.uint64(component[one])
                component[one] = component[other]
                one = parent
        for edge in range(first[node], first[node + 1]):
            received[destination[edge]] += weight[edge]
            row_sum[destination[edge]] += weight[edge] * sent
    for node in range(nodes):
        # A parent always has the lower number, so its root is known by now.
        component[node] = component[component[node]]
        upper_bound[component[node]] = max(upper_bound[component[node]], row_sum[node])
    return component, upper_bound, received


@compiled
def _lanczos(matrix: Adjacency, start: Floats, size: int) -> tuple[float, Floats, bool]:
    """Approach the top eigenpair of M'M within the component of `start`, which has `size` columns."""
    nodes, steps = len(start), min(size, BASIS_SIZE)
    basis = np.empty((steps, nodes))
    diagonal, off_diagonal = np.zeros(steps), np.zeros(steps)
    vector = start
    length = np.sqrt(_dot(vector, vector))
    value, ritz_vector, converged = 0.0, np.zeros(0), False
    residual, above, before = 1.0, 0.0, 0.0
    for step in range(steps):
        for i in range(nodes):
            basis[step, i] = vector[i] / length
        vector = _times_gram(matrix, basis[step])
        diagonal[step] = _dot(vector, basis[step])
        # The two newest go first and again last: what they leave behind is the main loss of orthogonality.
        for turn in range(step + 3):
            earlier = basis[(step - turn) % (step + 1)]
            overlap = _dot(vector, earlier)
            for i in range(nodes):
                vector[i] -= overlap * earlier[i]
        length = off_diagonal[step] = np.sqrt(_dot(vector, vector))
        # A step cuts the residual by no more than about this, so most steps need not find out by how much.
        above = max(above, diagonal[step] + before + length)
        residual *= length / above
        if residual <= RESIDUAL or step + 1 == steps:
            value, ritz_vector = _top_of_tridiagonal(diagonal[: step + 1], off_diagonal)
            residual = length * abs(ritz_vector[step]) / value
            converged = step + 1 == size or residual <= RESIDUAL
            if converged:
                break
        before = length
    vector = np.zeros(nodes)
    for step in range(len(ritz_vector)):
        part = ritz_vector[step]
        for i in range(nodes):
            vector[i] += part * basis[step, i]
    # One power step gives the smallest scores the same relative precision as those they hang on.
    vector = _times_gram(matrix, vector)
    length = np.sqrt(_dot(vector, vector))
    for i in range(nodes):
        vector[i] = abs(vector[i]) / length
    return value, vector, converged


@compiled
def _top_of_tridiagonal(diagonal: Floats, off_diagonal: Floats) -> tuple[float, Floats]:
    size = len(diagonal)
    matrix = np.zeros((size, size))
    for i in range(size):
        matrix[i, i] = diagonal[i]
        if i:
            matrix[i, i - 1] = matrix[i - 1, i] = off_diagonal[i - 1]
    values, vectors = np.linalg.eigh(matrix)
    return values[-1], vectors[:, -1].copy()


@compiled
def _times_gram(matrix: Adjacency, vector: Floats) -> Floats:
    """Return M'M times `vector`."""
    first, destination, weight = matrix
    product = np.zeros(len(vector))
    for node in range(len(vector)):
        start, end = first[node], first[node + 1]
        hub = _row_times(destination, weight, start, end, vector)
        for edge in range(start, end):
            product[destination[edge]] += weight[edge] * hub
    return product


@compiled
def _row_times(destination: Nodes, weight: Floats, start: int, end: int, vector: Floats) -> float:
    # Two sums take turns, so that no addition waits for the one before.
    one = other = 0.0
    for edge in range(start, end):
        one, other = other, one + weight[edge] * vector[destination[edge]]
    return one + other


@compiled
def _dot(one: Floats, other: Floats) -> float:
    # Not BLAS, whose last digits depend on its number of threads. Four sums take turns, as above.
    a = b = c = d = 0.0
    for i in range(len(one)):
        a, b, c, d = b, c, d, a + one[i] * other[i]
    return (a + b) + (c + d)
