from typing import get_args

import numpy as np
import pytest

from pyanalytics.centrality.betweenness import IncrementalBetweenness, betweenness
from pyanalytics.centrality.hubs import hubs_and_authorities
from pyanalytics.centrality.network import Network
from pyanalytics.centrality.pagerank import IncrementalPageRank
from pyanalytics.centrality.ranking import SCORERS, recalculated_rankings
from pyanalytics.centrality.strategies import LEVELS, METRICS, LevelName, MetricName
from pyanalytics.centrality.two_steps import TwoStepBetweenness
from tests.helpers import slow_ways


def network_of(matrix):
    matrix = np.array(matrix, dtype=float)
    return Network.from_edges(len(matrix), *matrix.nonzero(), matrix[matrix.nonzero()])


def from_edges(nodes, *edges):
    return Network.from_edges(nodes, *map(np.array, zip(*edges, strict=True)))


def random_matrix(seed, weights):
    random = np.random.default_rng(seed)
    nodes = random.integers(2, 25)
    matrix = slow_ways.WEIGHTS[weights](random, (nodes, nodes)) * (random.random((nodes, nodes)) < random.random() ** 2)
    if seed % 2 and weights != "unit":
        # Most boats go by way of two hubs, as they do by the outside nodes.
        matrix[:, :2] = 8 * slow_ways.WEIGHTS[weights](random, (nodes, 2)) * (random.random((nodes, 2)) < 0.8)
        matrix[:2] = 8 * slow_ways.WEIGHTS[weights](random, (2, nodes)) * (random.random((2, nodes)) < 0.8)
    # Some nodes get another's edges out, as small lakes do that send boats to the same large ones.
    for copy, original in random.integers(nodes, size=(seed % 4, 2)):
        matrix[copy] = matrix[original]
    return matrix


def test_a_self_trip_counts_twice_in_degree():
    assert network_of([[5, 1], [0, 0]]).degree().tolist() == [11, 1]


def test_a_busy_detour_is_shorter_than_a_quiet_direct_route():
    assert betweenness(from_edges(3, (0, 2, 1), (0, 1, 4), (1, 2, 4))).tolist() == [0, 1, 0]


def test_paths_that_differ_by_rounding_share_their_trip():
    assert 1 / 10 + 1 / 5 != 1 / (10 / 3)
    assert betweenness(from_edges(3, (0, 2, 10 / 3), (0, 1, 10), (1, 2, 5))).tolist() == [0, 0.5, 0]


def test_a_slightly_weaker_component_has_no_authority_at_all():
    hub, authority = hubs_and_authorities(from_edges(4, (0, 1, 1), (2, 3, 0.999999)))
    assert (hub.tolist(), authority.tolist()) == ([1, 0, 0, 0], [0, 1, 0, 0])


def test_components_with_the_same_top_eigenvalue_share_by_their_boats():
    # One edge of 5, and a star of 3 and 4: both have eigenvalue 25.
    hub, authority = hubs_and_authorities(from_edges(5, (0, 1, 5), (2, 3, 3), (2, 4, 4)))
    assert authority == pytest.approx([0, 1, 0, 0.6, 0.8])
    assert hub == pytest.approx([1, 0, 1, 0, 0])


def test_two_routes_that_nearly_tie_count_as_equal_only_from_far_enough_away():
    # From node 0, node 3 is nearer by way of 1 than of 2, by a millionth. Node 5 is a million away from 0.
    routes = (0, 1, 1), (0, 2, 1), (1, 3, 1), (2, 3, 1 - 1e-6)
    assert betweenness(from_edges(6, *routes, (4, 0, 1), (5, 0, 1e-6))).tolist() == [6, 2.5, 0.5, 0, 0, 0]


def test_a_network_with_no_edges_scores_all_nodes_alike():
    scores = {metric: set(score(network_of(np.zeros((4, 4)))).round(12)) for metric, score in SCORERS.items()}
    assert scores == {metric: {0} for metric in METRICS} | {"pagerank": {0.25}}


def test_editors_complete_exactly_the_declared_metrics_and_levels():
    assert (get_args(MetricName), get_args(LevelName)) == (tuple(METRICS), tuple(LEVELS))


def test_a_site_with_an_edge_wins_a_tie_and_outside_nodes_are_never_taken():
    ranking = recalculated_rankings(from_edges(4, (3, 2, 9)), ["betweenness"], sites=3, length=3)
    assert ranking.sites.tolist() == [[2, 0, 1]]
    assert ranking.is_tied.tolist() == [[True, True, False]]


@pytest.mark.parametrize("weights", ["plain", "tied", "unit"])
def test_scores_agree_with_igraph_and_dense_eigenvectors(weights):
    for seed in range(80):
        matrix = random_matrix(seed, weights)
        for metric, score in SCORERS.items():
            assert score(network_of(matrix)) == pytest.approx(slow_ways.scores(matrix, metric), rel=1e-9, abs=1e-10), (
                seed,
                metric,
            )


@pytest.mark.parametrize("weights", ["plain", "tied", "unit"])
def test_scores_that_reuse_the_last_step_agree_with_igraph(weights):
    for seed in range(40):
        matrix = random_matrix(seed, weights)
        network = network_of(matrix)
        scorers = {"betweenness": IncrementalBetweenness(network), "pagerank": IncrementalPageRank(network)}
        for node in np.random.default_rng(seed).permutation(len(matrix)):
            for metric, score in scorers.items():
                assert score(network) == pytest.approx(slow_ways.scores(matrix, metric), abs=1e-10), (seed, metric)
            network = network.without(node)
            matrix[node, :] = matrix[:, node] = 0


@pytest.mark.parametrize("both_ways", [False, True])
@pytest.mark.parametrize("nodes", [9, 64, 131])
def test_betweenness_by_two_steps_agrees_with_igraph_however_far_apart_the_nodes_are(nodes, both_ways):
    for seed in range(6):
        random = np.random.default_rng(seed)
        matrix = random.random((nodes, nodes)) < [1.5 / nodes, 3 / nodes, 0.3][seed % 3]
        if seed < 3:
            matrix[-2:, :-2], matrix[:-2, -2:] = (
                random.random((2, nodes - 2)) < 0.8,
                random.random((nodes - 2, 2)) < 0.8,
            )
        matrix[1] = matrix[2] = matrix[0]
        matrix = (matrix | matrix.T if both_ways else matrix).astype(float)
        network = network_of(matrix)
        score = TwoStepBetweenness(network)
        for deleted in np.array_split(random.permutation(nodes), 9):
            expected = slow_ways.scores(matrix, "betweenness")
            # With no absolute tolerance, a node that lies on no path must score exactly 0.
            assert score(network) == pytest.approx(expected, rel=1e-12, abs=0), seed
            for node in deleted:
                network = network.without(node)
            matrix[deleted, :] = matrix[:, deleted] = 0


def test_betweenness_stays_right_when_the_node_that_kept_all_paths_short_goes():
    wheel = np.roll(np.eye(12), 1, axis=1)
    wheel[0, 1:] = wheel[1:, 0] = wheel[11, 1] = 1
    network = network_of(wheel)
    score = IncrementalBetweenness(network)
    for node in (0, 5, 9, 2):
        assert score(network) == pytest.approx(slow_ways.scores(wheel, "betweenness"))
        network = network.without(node)
        wheel[node, :] = wheel[:, node] = 0


@pytest.mark.parametrize("weights", ["plain", "tied", "unit"])
def test_recalculated_rankings_agree_with_scoring_afresh(weights):
    for seed in range(24):
        matrix = random_matrix(seed, weights)
        if seed % 4 == 2:
            # As in an infested subnetwork, no node both sends and receives.
            matrix[::2] = matrix[:, 1::2] = 0
        sites = len(matrix) - 1
        expected = [slow_ways.recalculated_order(matrix, by, list(range(sites)), sites) for by in METRICS]
        assert recalculated_rankings(network_of(matrix), list(METRICS), sites, sites).sites.tolist() == expected


@pytest.mark.parametrize("is_symmetric", [False, True])
def test_counting_a_dense_networks_pairs_changes_no_score(monkeypatch, is_symmetric):
    edges = np.random.default_rng(0).random((150, 150)) < 0.3
    network = network_of(edges | edges.T * is_symmetric)

    def scores():
        return recalculated_rankings(network, ["betweenness"], 150, 100).scores.tolist()

    counted = scores()
    monkeypatch.setattr("pyanalytics.centrality.two_steps.DENSE", 2)
    assert counted == scores()
