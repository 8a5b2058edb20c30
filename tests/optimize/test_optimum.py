import itertools
import math
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

from pyanalytics.optimize import flow_tree, optimum_curve
from pyanalytics.optimize.branch_and_bound import WORK_PER_NODE, BestPlans, search
from pyanalytics.optimize.infective_matrix import InfectiveMatrix, covering_budget
from pyanalytics.optimize.lagrangian_bound import greedy_if_best, lagrangian_bound
from pyanalytics.optimize.max_coverage import best_stations, greedy_plan
from pyanalytics.optimize.optimum_curve import TREE_WORK, optimal_curve
from tests.helpers import slow_ways

OUTSIDE = -1
KINDS = [(weights, density) for weights in ("plain", "tied", "badly scaled") for density in (0.25, 0.9)]
# Site 0 sees most boats, 6, but the best two are sites 1 and 2, with 5 each.
GREEDY_TRAP = [(0, 1, 3), (0, 2, 3), (3, 1, 2), (4, 2, 2)]


def matrix_of(trips, sites):
    origin, destination, boats = map(np.array, zip(*trips, strict=True))
    return InfectiveMatrix.from_trips(sites, origin, destination, boats.astype(float))


def random_trips(seed, infested, sites, weights, density):
    random = np.random.default_rng(seed)
    numbers = random.permutation(sites).tolist()
    pairs = [(origin, to) for origin in [*numbers[:infested], OUTSIDE] for to in numbers[infested:]]
    kept = [pair for pair in pairs if random.random() < density / (1 + 2 * (pair[0] == OUTSIDE))] or pairs[:1]
    return [(*pair, boats) for pair, boats in zip(kept, slow_ways.WEIGHTS[weights](random, len(kept)), strict=True)]


def test_a_boat_between_two_stations_counts_once():
    assert matrix_of([(0, 1, 5), (OUTSIDE, 1, 2)], 2).coverage.inspected(np.array([True, True])) == 7


def test_boats_from_outside_need_a_station_at_each_destination():
    assert covering_budget(matrix_of([(OUTSIDE, 0, 1), (OUTSIDE, 1, 1), (2, 1, 9)], 3)) == 2


def test_the_optimum_beats_greedy_and_need_not_keep_its_first_site():
    matrix = matrix_of(GREEDY_TRAP, 5)
    curve = optimal_curve(matrix, [2], seconds=60)
    assert curve.boats.tolist() == [0, 6, 10]
    assert sorted(curve.runs()) == [(0, 1, 1), (1, 2, 2), (2, 2, 2)]
    assert matrix.coverage.inspected(greedy_plan(matrix.coverage, 2)) == 8


@pytest.mark.parametrize(("weights", "density"), KINDS)
def test_whole_curves_and_their_plans_agree_with_brute_force(weights, density):
    for seed in range(25):
        trips = random_trips(seed, seed % 6, 10, weights, density)
        expected, matrix = slow_ways.optima(trips, range(10)), matrix_of(trips, 10)
        curve = optimal_curve(matrix, [1], seconds=60)
        assert covering_budget(matrix) == len(expected) - 1, seed
        assert curve.boats == pytest.approx(expected, rel=1e-11), seed
        assert curve.is_proven.all()
        for stations, boats in enumerate(expected[1:], start=1):
            chosen = {site for site, first, last in curve.runs() if first <= stations <= last}
            assert len(chosen) <= stations
            assert slow_ways.inspected(trips, chosen) == pytest.approx(boats, rel=1e-11), seed
            assert best_stations(matrix.coverage, stations, math.inf).boats == pytest.approx(boats, rel=1e-9), seed


@pytest.mark.parametrize(("weights", "density"), KINDS)
def test_boats_bound_for_a_site_that_cannot_be_staffed_are_met_only_where_they_leave(weights, density):
    for seed in range(18):
        trips = random_trips(seed, 1 + seed % 6, 9, weights, density)
        closed = sorted({to for _, to, _ in trips})[:: 1 + seed % 3]
        merged = Counter()
        for origin, to, boats in trips:
            merged[origin, OUTSIDE if to in closed else to] += boats
        if trips := [(*pair, boats) for pair, boats in merged.items() if pair != (OUTSIDE, OUTSIDE)]:
            curve = optimal_curve(matrix_of(trips, 9), [1], seconds=60)
            assert curve.boats == pytest.approx(slow_ways.optima(trips, range(9)), rel=1e-11), seed
            assert by_flows(curve.matrix)[0].boats == pytest.approx(curve.boats, rel=1e-11), seed
            assert curve.by_tree == pytest.approx(curve.boats, rel=1e-11), seed
            assert list(map(curve.matrix.coverage.inspected, curve.plans())) == pytest.approx(curve.boats[1:]), seed


@pytest.mark.parametrize(("weights", "density"), KINDS)
@pytest.mark.parametrize(
    ("tree_work", "flow_share"), [(0, 0), (2e4, 0.8), (2e9, 0.8)], ids=["no tree", "capped tree", "whole tree"]
)
def test_whole_curves_agree_with_plain_milp(weights, density, tree_work, flow_share, monkeypatch):
    monkeypatch.setattr(optimum_curve, "FLOW_TREE", flow_share)
    for seed in range(2):
        trips = random_trips(seed, 7, 24, weights, density)
        curve = optimal_curve(matrix_of(trips, 24), [2], seconds=60, tree_work=tree_work)
        expected = [slow_ways.plain_milp(trips, 24, stations) for stations in range(len(curve.boats))]
        assert curve.boats == pytest.approx(expected, rel=1e-9), seed
        assert curve.is_proven.all()


def test_a_multiplier_proves_greedy_only_where_it_is_best():
    coverage = matrix_of(GREEDY_TRAP, 5).coverage
    assert greedy_if_best(coverage, 2) is None
    assert greedy_if_best(matrix_of([(0, 1, 5), (0, 2, 4), (3, 2, 1)], 4).coverage, 1).boats == 9


@pytest.mark.parametrize(("weights", "density"), KINDS)
def test_what_a_multiplier_proves_agrees_with_brute_force(weights, density):
    proven = 0
    for seed in range(25):
        trips = random_trips(seed, seed % 6, 10, weights, density)
        expected, coverage = np.array(slow_ways.optima(trips, range(10))), matrix_of(trips, 10).coverage
        for stations, multiplier in enumerate(np.diff(expected), start=1):
            profit = (expected - multiplier * np.arange(len(expected))).max()
            assert lagrangian_bound(coverage, multiplier) >= profit - 1e-11 * expected[-1], seed
            if plan := greedy_if_best(coverage, stations):
                assert plan.boats == pytest.approx(expected[stations], rel=1e-11), seed
                proven += stations < len(expected) - 1
    assert proven > 10


def test_with_no_time_each_budget_has_a_plan_as_good_as_greedy_and_a_true_bound():
    unproven = 0
    for seed in range(30):
        trips = random_trips(seed, 5, 11, "plain", 0.4)
        expected, matrix = np.array(slow_ways.optima(trips, range(11))), matrix_of(trips, 11)
        curve = optimal_curve(matrix, [1], seconds=0)
        greedy = [matrix.coverage.inspected(greedy_plan(matrix.coverage, size)) for size in range(len(expected))]
        assert (np.array(greedy) <= curve.boats + 1e-9).all()
        assert (curve.boats <= expected + 1e-9).all()
        assert (expected <= curve.upper_bound + 1e-9).all()
        unproven += (~curve.is_proven).sum()
    assert unproven


def searched(matrix, work):
    best = BestPlans(matrix, covering_budget(matrix))
    best.offer(np.zeros(len(matrix.row_sites), dtype=bool))
    return best, search(matrix, best, math.inf, work)


@pytest.mark.parametrize(("weights", "density"), KINDS)
def test_a_tree_that_stops_anywhere_gives_true_bounds(weights, density):
    for seed in range(10):
        trips = random_trips(seed, 5, 11, weights, density)
        expected = np.array(slow_ways.optima(trips, range(11)))
        for nodes in range(8):
            _, upper_bound = searched(matrix_of(trips, 11), nodes * WORK_PER_NODE)
            assert (expected <= upper_bound * (1 + 1e-11)).all(), (seed, nodes)


def test_of_equal_plans_the_tree_keeps_the_first_in_order_of_heaviest_rows():
    for seed in range(20):
        matrix = matrix_of(random_trips(seed, 6, 14, "tied", 0.5), 14)
        best, _ = searched(matrix, math.inf)
        heaviest = np.argsort(-matrix.coverage.seen[matrix.row_sites], kind="stable")
        unpruned = BestPlans(matrix, covering_budget(matrix))
        for places in sorted(map(sorted, slow_ways.subsets(range(len(heaviest))))):
            unpruned.offer(np.isin(np.arange(len(heaviest)), heaviest[places]))
        for found, expected in zip(best.row_set, unpruned.row_set, strict=True):
            assert (best.row_sets[found] == unpruned.row_sets[expected]).all(), seed


def test_a_large_region_of_many_light_trips_is_proven_in_a_sixth_of_the_default_work():
    # With whole boats on a third of all pairs, the best plan swings from most rows to none over a few budgets.
    random = np.random.default_rng(0)
    chance = np.outer(random.lognormal(0, 0.9, 36), random.lognormal(0, 0.5, 700)) / 4
    boats = np.vstack([random.poisson(random.lognormal(3, 0.5, 700)) + 1, random.poisson(chance)])
    row, column = boats.nonzero()
    matrix = InfectiveMatrix.from_trips(736, row - 1, column + 36, boats[row, column].astype(float))
    best, upper_bound = searched(matrix, 10 * TREE_WORK)
    assert upper_bound.tolist() == best.boats.tolist()
    assert best.boats[-1] == boats.sum()


def by_flows(matrix, deadline=math.inf):
    best = BestPlans(matrix, covering_budget(matrix))
    best.offer(np.zeros(len(matrix.row_sites), dtype=bool))
    upper_bound = np.full(len(best.boats), np.inf)
    flow_tree.FlowTree(matrix, best).prove(upper_bound, deadline)
    return best, upper_bound


@pytest.mark.parametrize(("weights", "density"), KINDS)
@pytest.mark.parametrize("sweeps", [0, 8], ids=["branching alone", "after the relaxation"])
def test_the_flow_tree_agrees_with_the_first(weights, density, sweeps, monkeypatch):
    monkeypatch.setattr(flow_tree, "MOST_SWEEPS", sweeps)
    # With almost no rounding, a bound that is too strong loses a plan.
    monkeypatch.setattr(flow_tree, "ROUNDED", math.inf)
    for seed in range(8):
        matrix = matrix_of(random_trips(seed, 2 + seed, 28, weights, density), 28)
        (best, upper_bound), (expected, _) = by_flows(matrix), searched(matrix, math.inf)
        assert best.boats == pytest.approx(expected.boats, rel=1e-11), seed
        assert best.meets(upper_bound).all()


@pytest.mark.parametrize(("weights", "density"), KINDS)
def test_a_flow_tree_that_stops_anywhere_gives_true_bounds(weights, density, monkeypatch):
    for seed in range(20):
        matrix = matrix_of(random_trips(seed, 6, 14, weights, density), 14)
        monkeypatch.setattr(flow_tree, "time", SimpleNamespace(monotonic=itertools.count().__next__))
        _, upper_bound = by_flows(matrix, deadline=2 * seed)
        assert (searched(matrix, math.inf)[0].boats <= upper_bound * (1 + 1e-11)).all(), seed
