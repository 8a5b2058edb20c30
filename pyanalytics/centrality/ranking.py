"""Score a network by each metric: once, or again after each site is taken out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import TypeAlias

import numpy as np

from pyanalytics.centrality.network import Network
from pyanalytics.centrality.strategies import METRICS, MetricName
from pyanalytics.numerics.arrays import Floats, Indices, Mask
from pyanalytics.numerics.compiled import compiled
from pyanalytics.numerics.ties import SHARE_OF_TOP

Scorer: TypeAlias = Callable[[Network], Floats]
SCORERS: dict[MetricName, Scorer] = {
    name: resolve_name(f"{__package__}.{metric.score}") for name, metric in METRICS.items()
}


@dataclass(frozen=True)
class Rankings:
    """A row for each metric: sites in the order chosen, each with its score then, and whether another had the same."""

    sites: Indices
    scores: Floats
    is_tied: Mask


def recalculated_rankings(network: Network, metrics: Sequence[MetricName], sites: int, length: int) -> Rankings:
    """By each metric: take the top site, delete it, and score again, `length` times.

    Nodes 0 to `sites` - 1 are the candidates, numbered in the order that breaks ties. The others are never taken.
    """
    shape = len(metrics), length
    rankings = Rankings(np.zeros(shape, dtype=np.int64), np.zeros(shape), np.zeros(shape, dtype=bool))
    scorers = [_rescorer(network, metric) for metric in metrics]
    left, is_left = [network] * len(metrics), np.ones((len(metrics), sites), dtype=bool)
    scores, edges_scored = [np.zeros(sites)] * len(metrics), [-1] * len(metrics)
    for step in range(length):
        # Rankings that have taken the same sites share one network, and so whatever was cached for it.
        remainders: dict[bytes, Network] = {}
        for row, score in enumerate(scorers):
            if score and len(left[row].weight) != edges_scored[row]:
                scores[row], edges_scored[row] = score(left[row]), len(left[row].weight)
            site, rankings.is_tied[row, step] = _top(scores[row], is_left[row], left[row].has_edge)
            rankings.sites[row, step], rankings.scores[row, step], is_left[row, site] = site, scores[row][site], False
            if (taken := is_left[row].tobytes()) not in remainders:
                remainders[taken] = left[row].without(site)
            left[row] = remainders[taken]
    return rankings


def _rescorer(network: Network, name: MetricName) -> Scorer | None:
    """Return the function that scores each remainder of `network`, or None if every score is 0."""
    metric = METRICS[name]
    if metric.needs_paths and not network.has_two_steps():
        return None
    return resolve_name(f"{__package__}.{metric.incremental}")(network) if metric.incremental else SCORERS[name]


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
