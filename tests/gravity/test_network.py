"""From the model to stored pairs."""

from dataclasses import replace

import numpy as np
import pytest

from pyanalytics.gravity import network
from pyanalytics.gravity.answers import Answers, blend
from pyanalytics.gravity.balancing import balance
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.optimize.max_coverage import greedy_plan
from tests.gravity.worlds import World, estimated_boats, squared_distances, traffic, world
from tests.helpers.driving import refusal


def share_of_best(planned_on, truth, seed):
    """Score plans of five stations on the `truth`, against its own, for twenty invented species."""
    shares = []
    for is_infested in np.random.default_rng(seed).random((20, len(truth))) < 0.15:
        pairs = np.nonzero(np.outer(is_infested, ~is_infested))
        guess, real = (Coverage.from_trips(len(truth), *pairs, boats[pairs]) for boats in (planned_on, truth))
        shares.append(real.inspected(greedy_plan(guess, 5)) / real.inspected(greedy_plan(real, 5)))
    return np.mean(shares)


def test_by_default_four_times_the_size_is_twice_the_traffic():
    # The last two lie side by side, equally far from a crowd that dwarfs them.
    points = np.array([[0.0, 0]] * 50 + [[30, 0]] * 2)
    small, large = traffic(estimated_boats(World(points, np.array([100.0] * 50 + [1, 4]), None).evidence()))[-2:]
    assert large / small == pytest.approx(2, rel=0.005)


def test_by_default_a_pair_20_km_apart_has_half_the_pull_of_a_pair_at_one_spot():
    boats = estimated_boats(World(np.array([[0.0, 0], [0, 0], [20, 0], [20, 0]]), np.ones(4), None).evidence())
    assert boats[0] == pytest.approx([0, 125_000, 62_500, 62_500])


def test_a_site_in_a_crowd_is_only_a_little_busier_than_a_lonely_one():
    points = np.array([[0.0, 0]] * 17 + [[5000, 0]] * 2)
    boats = traffic(estimated_boats(World(points, np.ones(19), None).evidence()))
    assert boats[0] / boats[-1] == pytest.approx(16**0.25, rel=0.001)


def test_ten_answers_weigh_as_much_as_a_model_of_weight_ten():
    # All ten boaters at site 0 came from site 1, where the model has 20 of its 100 arrivals come from.
    answers = Answers(np.array([1, 2, 1]), np.array([0, 0, 2]), np.array([10.0, 0, 0]), np.zeros(3))
    assert blend(answers, np.array([20.0, 80, 7]), 3, concentration=10) == pytest.approx([60, 40, 7])


def test_a_site_with_more_traffic_than_the_others_can_supply_takes_no_more_than_they_have():
    origin, destination = np.nonzero(1 - np.eye(3))
    boats = np.zeros((3, 3))
    boats[origin, destination] = balance(origin, destination, np.ones(6), np.array([1000.0, 10, 20]))
    assert traffic(boats) == pytest.approx([30, 10, 20], rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_any_evidence_keeps_the_known_traffic_and_the_total_and_leaves_no_site_without_boats(seed):
    rng = np.random.default_rng(seed)
    sites = rng.choice([2, 3, 5, 30])
    made = world(sites, seed, effects=1, noise=1)
    made = replace(made, boats=made.boats + np.diag(traffic(made.boats) * rng.integers(2)))
    made.points[1] = made.points[0]
    efforts = {site: rng.choice([1, 10, 5000]) for site in range(rng.integers(min(sites, 4) + 1))}
    known = np.where(rng.random(sites) < 0.4, traffic(made.boats), np.nan)
    known[0], total = np.nan, made.boats.sum()
    boats = estimated_boats(made.evidence(made.survey(efforts), known, total))
    assert boats.sum() == pytest.approx(total, rel=1e-5)
    assert traffic(boats)[known > 0] == pytest.approx(known[known > 0], rel=1e-5)
    assert traffic(boats - np.diag(boats.diagonal())).min() > 0


def test_a_total_that_the_known_traffic_uses_up_is_refused():
    evidence = world(3).evidence(known=np.array([60, 40, np.nan]), total=100)
    assert "adds up to 100 boats, which leaves none" in refusal(estimated_boats, evidence)


def test_boats_that_come_back_to_a_surveyed_site_are_kept_out_of_its_trips_to_others():
    made = world()
    made = replace(made, boats=made.boats + np.diag(3 * traffic(made.boats)))
    boats = estimated_boats(made.evidence(made.survey(dict.fromkeys(range(12), 500))))
    assert boats.diagonal() / traffic(boats) == pytest.approx(np.full(60, 0.75), abs=0.05)


def test_storing_a_tenth_of_the_pairs_keeps_the_traffic_the_long_trips_and_the_plans(monkeypatch):
    made = world(450)
    whole = estimated_boats(made.evidence())
    monkeypatch.setattr(network, "FEW_PAIRS", 0)
    monkeypatch.setattr(network, "PAIRS_PER_SITE", 40)
    thinned, is_long = estimated_boats(made.evidence()), squared_distances(made.points) > 100**2
    assert np.count_nonzero(thinned) < 0.11 * np.count_nonzero(whole)
    assert traffic(thinned) == pytest.approx(traffic(whole))
    assert thinned[is_long].sum() == pytest.approx(whole[is_long].sum(), rel=0.02)
    assert share_of_best(thinned, whole, seed=0) > 0.95


@pytest.mark.parametrize("seed", range(3))
def test_plans_from_the_estimate_beat_those_from_the_bare_survey_and_from_no_survey(seed):
    made = world(80, seed, effects=0.7, noise=0.7)
    answers = made.survey({site: 30 * 3 ** (site % 4) for site in range(12)}, seed)
    bare = np.zeros((80, 80))
    bare[answers.origin, answers.destination] = answers.arrivals + answers.departures
    networks = estimated_boats(made.evidence(answers)), estimated_boats(made.evidence()), bare
    estimated, by_default, by_counts = (share_of_best(boats, made.boats, seed) for boats in networks)
    assert estimated > max(0.85, by_default, by_counts + 0.1)
