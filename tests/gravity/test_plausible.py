"""Plausible networks around an estimate, and their greedy plans."""

import numpy as np
import pytest

from pyanalytics.gravity.plausible import greedy_steps, plausible_boats
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.optimize.max_coverage import greedy_order


def test_plausible_boats_have_the_estimate_as_their_mean_and_the_given_spread():
    rng, ends = np.random.default_rng(0), (np.array([-1, -1]), np.array([0, 1]))
    log_sd, concentration = np.array([0.5, 0.0]), np.array([1e6, 0.4])
    draws = np.array([plausible_boats(*ends, np.array([10.0, 40]), log_sd, concentration, rng) for _ in range(3000)])
    assert draws.mean(axis=0) == pytest.approx([10, 40], rel=0.03)
    # The second pair rests on 16 answers.
    assert (np.log(draws[:, 0]).std(), draws[:, 1].std() / 40) == pytest.approx((0.5, 0.25), rel=0.05)


def test_planning_many_networks_at_once_gives_each_its_own_greedy_plan():
    rng = np.random.default_rng(0)
    origin, destination = np.nonzero(rng.random((7, 14)) < 0.4)
    origin, destination, networks = origin - 1, destination + 6, rng.lognormal(0, 2, (10, len(origin)))
    for boats, steps in zip(networks, greedy_steps(20, origin, destination, networks, 20), strict=True):
        coverage = Coverage.from_trips(20, origin, destination, boats)
        order = greedy_order(coverage, 20)
        assert np.isfinite(steps).sum() == len(order)
        for stations in range(1, len(order) + 1):
            assert coverage.inspected(steps <= stations) == pytest.approx(
                coverage.inspected(np.isin(np.arange(20), order[:stations]))
            )


def test_a_trip_to_a_site_that_cannot_be_staffed_is_met_only_at_its_origin():
    steps = greedy_steps(3, np.array([0, 0, -1]), np.array([-1, 1, 1]), np.array([[5.0, 1, 3]]), stations=3)
    assert steps.tolist() == [[1, 2, np.inf]]
