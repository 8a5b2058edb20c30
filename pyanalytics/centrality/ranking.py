"""Score a network by each metric: once, or again after each site is taken out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from pyanalytics.centrality.betweenness import ShrinkingBetweenness, betweenness
from pyanalytics.centrality.hubs import SharedHubs, hubs_and_authorities
from pyanalytics.centrality.network import Network
from pyanalytics.centrality.pagerank import ShrinkingPageRank, pagerank
from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.numerics.compiled import compiled
from pyanalytics.numerics.ties import SHARE_OF_TOP

Scorer: TypeAlias = Callable[[Network], Floats]


@dataclass(frozen=True)
class Rankings:
    """A row for each metric: sites in the order chosen, each with its score then, and whether another had the same."""

    sites: Indices
    scores: Floats
    is_tied: Mask


def initial_scores(network: Network, with_betweenness: bool = True) -> dict[str, Floats]:
    """Score every node by each metric that SQL cannot compute."""
    hub, authority = hubs_and_authorities(network)
    scores = {
        "hub_plus_authority": hub + authority,
        "hub_times_authority": hub * authority,
        "pagerank": pagerank(network),
    }
    return scores | {"betweenness": betweenness(network)} if with_betweenness else scores


def recalculated_rankings(network: Network, metrics: Sequence[str], sites: int, length: int) -> Rankings:
    """By each metric: take the top site, delete it, and score again, `length` times.

    Nodes 0 to `sites` - 1 are the sites, numbered in the order that breaks ties. The others are never taken.
    """
    hubs = SharedHubs()
    choosers = [_choices(network, _scorer(network, metric, hubs), sites) for metric in metrics]
    shape = len(metrics), length
    rankings = Rankings(np.zeros(shape, dtype=np.int64), np.zeros(shape), np.zeros(shape, dtype=bool))
    for step in range(length):
        for row, chooser in enumerate(choosers):
            rankings.sites[row, step], rankings.scores[row, step], rankings.is_tied[row, step] = next(chooser)
    return rankings


def _choices(network: Network, score: Scorer | None, sites: int) -> Iterator[tuple[int, float, bool]]:
    """Yield each site taken, its score, and whether it was tied. With no `score`, all sites score 0."""
    is_left, scores, edges_scored = np.ones(sites, dtype=bool), np.zeros(sites), -1
    while True:
        if score and len(network.weight) != edges_scored:
            scores, edges_scored = score(network), len(network.weight)
        site, is_tied = _top(scores, is_left, network.has_edge)
        yield site, scores[site], is_tied
        is_left[site] = False
        network = network.without(site)


@compiled
def _top(scores: Floats, is_left: Mask, has_edge: Mask) -> tuple[int, bool]:
    """Return the first of the highest sites left, one with an edge if any has, and whether there were several."""
    highest, top, tied = 0.0, -1, 0
    for site in range(len(is_left)):
        highest = max(highest, scores[site] * is_left[site])
    for site in range(len(is_left)):
        if is_left[site] and scores[site] >= highest * SHARE_OF_TOP:
            tied += 1
            if top < 0 or has_edge[site] > has_edge[top]:
                top = site
    return top, tied > 1


def _scorer(network: Network, metric: str, hubs: SharedHubs) -> Scorer | None:
    match metric:
        case "degree":
            return Network.degree
        case "pagerank":
            return ShrinkingPageRank(network)
        case "hub_plus_authority":
            return lambda left: np.add(*hubs(left))
        case "hub_times_authority" | "betweenness" if not network.has_two_steps():
            return None
        case "hub_times_authority":
            return lambda left: np.multiply(*hubs(left))
        case "betweenness":
            return ShrinkingBetweenness(network)
    raise ValueError(f"No metric is called {metric!r}.")
