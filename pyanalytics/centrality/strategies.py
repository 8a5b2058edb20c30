"""The metrics and the information levels, declared once. The models, the flags and the charts follow from them.

A metric names its function and does not import it, so a command can list the choices without loading Numba.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True)
class Metric:
    """A centrality that ranks sites.

    `score` is a function from a `Network` to a score for each node, written "module:name" within this package.
    `incremental` may name a class that is made from a network and then scores each remainder of it faster.
    A metric that `needs_paths` is 0 everywhere unless some node both sends and receives.
    One that `is_slow` is skipped in the regions that are too large for betweenness.
    """

    label: str
    score: str
    incremental: str | None = None
    needs_paths: bool = False
    is_slow: bool = False

    @property
    def module(self) -> str:
        return self.score.partition(":")[0]


@dataclass(frozen=True)
class Level:
    """What a ranking knows, which decides the matrix that its metric sees."""

    label: str
    knows_infestation: bool = False
    knows_boats: bool = False
    knows_direction: bool = True


# Editors complete a keyword from these two types, and mypy checks the keys below against them.
MetricName: TypeAlias = Literal["degree", "hub_plus_authority", "hub_times_authority", "pagerank", "betweenness"]
LevelName: TypeAlias = Literal["full", "low_social", "low_ecological", "low_both", "minimal"]

METRICS: dict[MetricName, Metric] = {
    "degree": Metric("Degree", "network:Network.degree"),
    "hub_plus_authority": Metric("Hub + authority", "hubs:hub_plus_authority"),
    "hub_times_authority": Metric("Hub × authority", "hubs:hub_times_authority", needs_paths=True),
    "pagerank": Metric("PageRank", "pagerank:pagerank", "pagerank:IncrementalPageRank"),
    "betweenness": Metric(
        "Betweenness", "betweenness:betweenness", "betweenness:IncrementalBetweenness", needs_paths=True, is_slow=True
    ),
}
LEVELS: dict[LevelName, Level] = {
    "full": Level("Boat counts and infestation known", knows_infestation=True, knows_boats=True),
    "low_social": Level("Routes and infestation known, boat counts unknown", knows_infestation=True),
    "low_ecological": Level("Boat counts known, infestation unknown", knows_boats=True),
    "low_both": Level("Only routes known"),
    "minimal": Level("Only routes known, not their direction", knows_direction=False),
}
