"""Score a network by each metric: once, or again after each site is taken out."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pyanalytics.arrays import Floats, Indices, Mask
from pyanalytics.centrality.betweenness import ShrinkingBetweenness, betweenness
from pyanalytics.centrality.hubs import hubs_and_authorities
from pyanalytics.centrality.network import Network
from pyanalytics.centrality.pagerank import ShrinkingPageRank, pagerank
from pyanalytics.ties import highest


@dataclass(frozen=True)
class Ranking:
    """Sites in the order chosen, each with its score then, and whether another site had the same."""

    sites: Indices
    scores: Floats
    is_tied: Mask


def initial_scores(network: Network) -> dict[str, Floats]:
    """Score every node by each metric that SQL cannot compute."""
    hub, authority = hubs_and_authorities(network)
    return {
        "hub_plus_authority": hub + authority,
        "hub_times_authority": hub * authority,
        "pagerank": pagerank(network),
        "betweenness": betweenness(network),
    }


def recalculated_ranking(network: Network, metric: str, sites: int, length: int) -> Ranking:
    """Take the top site, delete it, and score again, `length` times.

    Nodes 0 to `sites` - 1 are the sites, numbered in the order that breaks ties. The others are never taken.
    """
    score = _scorer(metric)
    remaining = np.arange(sites)
    ranking = Ranking(np.zeros(length, dtype=np.int64), np.zeros(length), np.zeros(length, dtype=bool))
    scores, edges_scored = np.zeros(0), -1
    for step in range(length):
        if len(network.weight) != edges_scored:
            scores, edges_scored = score(network), len(network.weight)
        best = remaining[highest(scores[remaining])]
        site = best[network.has_edge()[best].argmax()] if len(best) > 1 else best[0]
        ranking.sites[step], ranking.scores[step], ranking.is_tied[step] = site, scores[site], len(best) > 1
        remaining = remaining[remaining != site]
        network = network.without(site)
    return ranking


def _scorer(metric: str) -> Callable[[Network], Floats]:
    scorers: dict[str, Callable[[Network], Floats]] = {
        "degree": Network.degree,
        "hub_plus_authority": lambda network: np.add(*hubs_and_authorities(network)),
        "hub_times_authority": lambda network: np.multiply(*hubs_and_authorities(network)),
        "pagerank": ShrinkingPageRank(),
        "betweenness": ShrinkingBetweenness(),
    }
    return scorers[metric]
