"""The interval of a plan's share: on paper, against simulation, and at its edges."""

from dataclasses import replace

import numpy as np
import pytest

from pyanalytics.gravity.cross_validation import predict_held_out
from pyanalytics.gravity.estimate import estimate
from pyanalytics.gravity.form_error import measured_error
from pyanalytics.gravity.intervals import share_interval
from pyanalytics.gravity.likelihood import Choices
from pyanalytics.gravity.places import Decay
from pyanalytics.gravity.survey_fit import unfitted
from tests.gravity.worlds import parameters, world

NAMES = ("log_traffic_sd", "dispersion", "if_flatter", "if_steeper")


def trips_of(*rows):
    origin, destination, boats = np.array(rows).T
    return {"origin": origin.astype(int), "destination": destination.astype(int), "boats": boats.astype(float)}


def errors_of(sites, **given):
    return {name: np.zeros(sites) + given.get(name, 0.0) for name in NAMES}


def random_area(seed, sites=12):
    rng = np.random.default_rng(seed)
    origin, destination = np.nonzero(rng.random((5, sites - 4)) < 0.7)
    trips = {"origin": origin - 1, "destination": destination + 4, "boats": rng.lognormal(5, 1, len(origin))}
    return rng, trips, rng.random(sites) * (rng.random(sites) < 0.5)


def share(trips, met, boats=None):
    passing, boats = np.append(1 - met, 1), trips["boats"] if boats is None else boats
    return boats @ (1 - passing[trips["origin"]] * passing[trips["destination"]]) / boats.sum(axis=-1)


TWO_ALIKE, FIRST = trips_of((-1, 0, 100), (-1, 1, 100)), np.array([1.0, 0])


@pytest.mark.parametrize("error", [{"log_traffic_sd": 0.1}, {"dispersion": 1}])
def test_two_sites_that_are_each_a_tenth_off_give_a_half_with_an_sd_of_3_5_points(error):
    margin = 1.645 * 0.25 * 0.1 * np.sqrt(2)
    assert share_interval(TWO_ALIKE, errors_of(2, **error), FIRST) == pytest.approx([0.5 - margin, 0.5 + margin], 1e-3)


def test_a_bias_moves_one_end_and_leaves_the_estimate_inside():
    errors = errors_of(2, if_flatter=np.array([-0.04, 0]), if_steeper=np.array([-0.02, 0]))
    assert share_interval(TWO_ALIKE, errors, FIRST) == pytest.approx([0.49, 0.5], 1e-4)


def test_a_roster_that_meets_the_same_part_everywhere_has_no_error():
    assert share_interval(TWO_ALIKE, errors_of(2, log_traffic_sd=2), np.full(2, 0.3)) == pytest.approx([0.3, 0.3])


def test_a_roster_never_promises_more_than_it_meets_at_its_best_site():
    assert share_interval(TWO_ALIKE, errors_of(2, log_traffic_sd=9), np.array([0.6, 0.2])) == pytest.approx([0.2, 0.6])


def test_errors_that_two_plans_share_cancel_in_the_gain():
    trips, errors = trips_of((-1, 0, 100), (-1, 1, 100), (-1, 2, 2)), errors_of(3, log_traffic_sd=0.5)
    today, plan = np.array([1.0, 0, 0]), np.array([1.0, 0, 1])
    low, high = share_interval(trips, errors, plan, today)
    assert 0 < low < 2 / 202 < high < 0.03
    assert np.ptp(share_interval(trips, errors, plan)) > 0.5
    assert share_interval(trips, errors, today, plan) == pytest.approx((-high, -low))
    assert share_interval(trips, errors, plan, plan) == (0, 0)


def test_trips_from_outside_may_be_listed_apart_or_together():
    errors = errors_of(2, log_traffic_sd=0.3, dispersion=5, if_steeper=FIRST)
    apart = trips_of((-1, 0, 30), (-1, 0, 70), (-1, 1, 100), (0, 1, 0))
    assert share_interval(apart, errors, FIRST) == pytest.approx(share_interval(TWO_ALIKE, errors, FIRST))


@pytest.mark.parametrize("seed", range(5))
def test_nine_in_ten_simulated_networks_lie_within_the_interval(seed):
    rng, trips, met = random_area(seed)
    errors, today = errors_of(12, log_traffic_sd=0.3, dispersion=10), rng.permutation(met)
    factors = np.pad(rng.lognormal(0, 0.3, (4000, 12)), ((0, 0), (0, 1)), constant_values=1)
    boats = rng.gamma(trips["boats"] / 10, 10, (4000, len(trips["boats"])))
    boats *= factors[:, trips["origin"]] * factors[:, trips["destination"]]
    shares = share(trips, met, boats)
    for truth, before in ((shares, None), (shares - share(trips, today, boats), today)):
        low, high = share_interval(trips, errors, met, before)
        assert np.mean((low <= truth) & (truth <= high)) == pytest.approx(0.9, abs=0.04)


@pytest.mark.parametrize("seed", range(20))
def test_any_interval_holds_its_estimate_and_stays_between_0_and_1(seed):
    rng, trips, met = random_area(seed)
    trips["boats"] **= rng.choice([1, 6])
    met = rng.choice([met, met > 0, met == 0, 0 * met, 1 + 0 * met])
    errors = errors_of(12, log_traffic_sd=rng.random(12), dispersion=50, if_flatter=rng.normal(size=12))
    low, high = share_interval(trips, errors, met)
    assert np.diff([0, low, share(trips, met), high, 1]).min() > -1e-12


@pytest.mark.parametrize(("power", "slopes"), [(0.8, (1.25, 1.25 + 0.5)), (1.0, (1, 1)), (1.25, (0.8, 0.8))])
def test_the_calibration_slope_undoes_a_power_that_the_fit_got_wrong(power, slopes):
    made = world()
    choices = Choices.of(made.evidence().places, made.survey(dict.fromkeys(range(60), 300)), made.size)
    fit = replace(unfitted(60, np.array([0.8 * power])), decay=Decay(3 * power, 15))
    error = measured_error(predict_held_out(choices, lambda _: (fit, np.log(made.size)[:, None]), 60))
    assert (error.least_slope, error.greatest_slope) == pytest.approx(slopes, abs=0.05)


def test_the_range_of_slopes_narrows_with_what_is_known():
    made, counts = world(), np.where(np.arange(60) < 10, 100.0, np.nan)
    alike, survey = replace(made, size=np.ones(60)), made.survey(dict.fromkeys(range(12), 100))
    fits = [
        parameters(estimate(e))
        for e in (alike.evidence(), made.evidence(), made.evidence(known=counts), made.evidence(survey))
    ]
    widths = [fit["greatest calibration slope"] - fit["least calibration slope"] for fit in fits]
    assert (np.diff(widths) < 0).all()
