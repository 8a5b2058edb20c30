"""The definitions of docs/method.md, computed the slow way and sharing no code with the product."""

from itertools import combinations

import igraph
import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

WEIGHTS = {
    "plain": lambda random, size: random.uniform(1, 100, size).round(2),
    "tied": lambda random, size: random.integers(1, 3, size).astype(float),
    "unit": lambda random, size: np.ones(size),
    "badly scaled": lambda random, size: 10 ** random.uniform(-3, 6, size),
}


def subsets(sites):
    return (set(chosen) for size in range(len(sites) + 1) for chosen in combinations(sites, size))


def inspected(trips, chosen):
    return sum(boats for origin, destination, boats in trips if origin in chosen or destination in chosen)


def optima(trips, sites):
    """Return the most boats inspected by 0, 1, ... stations, up to the fewest that inspect all that they can."""
    best, trips = [], [trip for trip in trips if trip[0] in sites or trip[1] in sites]
    for size in range(len(sites) + 1):
        plans = [set(chosen) for chosen in combinations(sites, size)]
        best.append(max(inspected(trips, chosen) for chosen in plans))
        if any(all(origin in chosen or destination in chosen for origin, destination, _ in trips) for chosen in plans):
            return best
    raise AssertionError("No plan inspects every boat.")


def plain_milp(trips, sites, stations):
    """Solve with a variable for each site and each trip, and recount the plan's boats."""
    ends = np.array([[site in trip[:2] for site in range(sites)] for trip in trips], dtype=float)
    is_site = np.arange(sites + len(trips)) < sites
    result = milp(
        np.concatenate([np.zeros(sites), [-boats for _, _, boats in trips]]),
        constraints=[
            LinearConstraint(np.hstack([-ends, np.eye(len(trips))]), ub=0),
            LinearConstraint(is_site.astype(float), ub=stations),
        ],
        integrality=is_site,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return inspected(trips, set(np.flatnonzero(result.x[:sites] > 0.5)))


def scores(matrix, metric):
    if metric == "degree":
        return matrix.sum(axis=0) + matrix.sum(axis=1)
    if metric.startswith("hub"):
        hub, authority = _hubs_and_authorities(matrix)
        return hub + authority if metric == "hub_plus_authority" else hub * authority
    origins, destinations = matrix.nonzero()
    graph = igraph.Graph(len(matrix), list(zip(origins, destinations, strict=True)), directed=True)
    weights = matrix[origins, destinations]
    if metric == "pagerank":
        return np.array(graph.pagerank(weights=weights.tolist() or None))
    assert metric == "betweenness", f"{metric} has no slow way here"
    # igraph's tolerance for equal lengths is absolute below 1, so the shortest edge is made 1 long.
    return np.array(graph.betweenness(weights=weights.max() / weights if len(weights) else None))


def _hubs_and_authorities(matrix):
    if not matrix.any():
        return np.zeros((2, len(matrix)))
    values, vectors = np.linalg.eigh(matrix.T @ matrix)
    top = vectors[:, values >= values[-1] * (1 - 1e-10)]
    authority = top @ top.T @ matrix.sum(axis=0)
    scaled = [score / score.max() for score in (matrix @ authority, authority)]
    return [np.where(score < 1e-12, 0, score) for score in scaled]


def order(matrix, metric, sites):
    """Rank `sites`, which are listed in the order that breaks the last ties."""
    score = scores(matrix, metric)
    rounded = (score / (score[sites].max() or 1)).round(9)
    has_edge = matrix.any(axis=0) | matrix.any(axis=1)
    return sorted(sites, key=lambda site: (-rounded[site], not has_edge[site]))


def recalculated_order(matrix, metric, sites, length):
    matrix, taken = matrix.copy(), []
    for _ in range(length):
        taken.append(order(matrix, metric, [site for site in sites if site not in taken])[0])
        matrix[taken[-1], :] = matrix[:, taken[-1]] = 0
    return taken
