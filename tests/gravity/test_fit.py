"""The fit finds what an invented network was made with, and says honestly how well it predicts."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime
from scipy.stats import dirichlet_multinomial

from pyanalytics.gravity import survey_fit
from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.bradley_terry import traffic_factors
from pyanalytics.gravity.cross_validation import check_traffic, predict_held_out
from pyanalytics.gravity.estimate import estimate
from pyanalytics.gravity.likelihood import Choices, likelihood
from pyanalytics.gravity.places import Places
from pyanalytics.gravity.traffic_fit import fit_traffic
from tests.gravity.worlds import estimated_boats, parameters, traffic, world
from tests.helpers.driving import refusal

TWELVE_SITES = dict.fromkeys(range(12), 300)


def choices_of(made, efforts):
    return Choices.of(made.evidence().places, made.survey(efforts), made.size)


def test_the_likelihood_is_scipys_dirichlet_multinomial():
    choices = choices_of(world(8), {0: 30, 1: 5})
    rng = np.random.default_rng(0)

    def both(weight):
        shares = choices.shares(rng.normal(size=len(choices.end)))
        questions = [choices.question == number for number in range(4)]
        theirs = sum(
            dirichlet_multinomial.logpmf(choices.answers[q], weight * shares[q], choices.answers[q].sum())
            for q in questions
        )
        return np.array([likelihood(choices, shares, weight).log, theirs])

    # Ours leaves out a term that no parameter changes.
    ours, theirs = both(3.0) - both(200.0)
    assert ours == pytest.approx(theirs)


def test_the_slopes_are_those_of_the_likelihood():
    choices, rng = choices_of(world(8), {0: 30, 1: 5}), np.random.default_rng(0)
    features, like = rng.normal(size=(8, 2)), survey_fit.unfitted(8, np.array([0.5, -0.5]))
    at = survey_fit._packed(like) + rng.normal(0, 0.3, 23)

    def log_likelihood(values):
        return survey_fit._log_likelihood(choices, features, survey_fit._unpacked(values, like))

    assert log_likelihood(at)[1] == pytest.approx(approx_fprime(at, lambda x: log_likelihood(x)[0], 1e-6), abs=1e-3)


@pytest.mark.parametrize(("size_power", "decay_power"), [(0.2, 1.5), (1.0, 3.5)])
def test_a_survey_gives_back_the_powers_that_made_the_network(size_power, decay_power):
    made = world(size_power=size_power, decay_power=decay_power)
    fitted = parameters(estimate(made.evidence(made.survey(TWELVE_SITES))))
    assert fitted["power of size"] == pytest.approx(size_power, abs=0.07)
    assert fitted["decay power"] == pytest.approx(decay_power, abs=0.25)


def test_a_sample_of_the_possible_answers_gives_nearly_the_same_fit(monkeypatch):
    # Each site is drawn about twenty times, as it is among 10,000 sites. Far fewer draws would flatten the fit.
    made = world(200, effects=0.3)
    evidence = made.evidence(made.survey(dict.fromkeys(range(40), 100)))
    whole = parameters(estimate(evidence))
    monkeypatch.setattr("pyanalytics.gravity.likelihood.MOST_CHOICES", 1)
    sampled = parameters(estimate(evidence))
    assert sampled != whole
    for name in ("power of size", "decay power"):
        assert sampled[name] == pytest.approx(whole[name], rel=0.05)


def test_the_noisier_the_pairs_the_less_the_model_weighs():
    worlds = [world(noise=noise) for noise in (0.2, 1.5)]
    smooth, noisy = (parameters(estimate(w.evidence(w.survey(TWELVE_SITES))))["model weight"] for w in worlds)
    assert smooth > 5 * noisy


def test_a_hundred_times_the_effort_does_not_make_a_site_busier():
    made = world(noise=0.3)
    usual, keen = (traffic(estimated_boats(made.evidence(made.survey(TWELVE_SITES | {0: n})))) for n in (300, 30_000))
    assert keen[0] == pytest.approx(usual[0], rel=0.15)


def test_a_site_that_is_often_named_is_busy_though_nobody_surveyed_it():
    made = world()
    famous = 12 + made.boats[:12, 12:].sum(axis=0).argsort()[24]
    fame = np.where(np.arange(60) == famous, 8.0, 1.0)
    worlds = made, replace(made, boats=made.boats * np.outer(fame, fame))
    before, after = (traffic(estimated_boats(w.evidence(w.survey(TWELVE_SITES))))[famous] for w in worlds)
    assert after > 3 * before


def test_a_pair_that_is_half_of_one_site_and_a_tenth_of_another_makes_the_second_five_times_as_busy():
    # 0 -> 1 is 500 of the 1,000 departures from 0, and 20 of the 200 arrivals at 1.
    answers = Answers(np.array([0, 0, 3]), np.array([1, 2, 1]), np.array([20.0, 0, 180]), np.array([500.0, 500, 0]))
    factors, log_traffic_sd = traffic_factors(answers, np.ones(4), np.ones(4), np.full(4, 3.0))
    assert factors[1] / factors[0] == pytest.approx(5, rel=0.03)
    assert (factors[2:].tolist(), log_traffic_sd[2:].tolist()) == ([1, 1], [3, 3])


def test_a_fit_that_does_not_converge_is_refused(monkeypatch):
    monkeypatch.setattr(survey_fit, "MOST_STEPS", 1)
    made = world()
    assert "did not converge" in refusal(estimate, made.evidence(made.survey(TWELVE_SITES)))


def test_held_out_answers_are_predicted_better_than_by_size_alone():
    made = world(effects=0.5)
    matched, chance = estimate(made.evidence(made.survey(TWELVE_SITES))).checks
    assert (matched.measure, matched.sites_held_out) == ("share_matched", 12)
    assert matched.by_size_alone < 0.5 < 0.7 < matched.by_estimate < 1
    assert chance.by_estimate > 2 * chance.by_size_alone


def test_each_surveyed_site_is_hidden_whole_from_exactly_one_fit():
    seen = []

    def fit_to(choices):
        seen.append(set(choices.asked_at.tolist()))
        return survey_fit.unfitted(60, np.zeros(1)), np.zeros((60, 1))

    predict_held_out(choices_of(world(), TWELVE_SITES), fit_to, 60)
    assert sorted(site for sites in seen for site in TWELVE_SITES.keys() - sites) == list(range(12))


def test_a_large_survey_holds_out_only_as_many_folds_as_give_enough_sites(monkeypatch):
    monkeypatch.setattr("pyanalytics.gravity.cross_validation.ENOUGH_SITES", 4)
    made = world()
    assert estimate(made.evidence(made.survey(dict.fromkeys(range(10), 50)))).checks[0].sites_held_out == 4


def test_a_predictor_of_traffic_is_never_shown_the_count_that_it_is_scored_on():
    size = np.arange(1.0, 11)
    factor, within = check_traffic(lambda shown: np.where(np.isnan(shown), 3 * size**2, shown), size**2, np.log(size))
    assert (factor.by_estimate, within.by_estimate) == pytest.approx((3, 0))
    assert (factor.by_size_alone, within.by_size_alone) == pytest.approx((1, 1))


def test_many_counts_overrule_the_default_power():
    made = world(300)
    known = np.where(np.arange(300) < 250, 7 * made.size**1.2, np.nan)
    assert traffic(estimated_boats(made.evidence(known=known)))[250:] == pytest.approx(
        7 * made.size[250:] ** 1.2, rel=0.05
    )


def test_counts_inform_their_neighbours_only_if_busy_sites_lie_together():
    rng = np.random.default_rng(0)
    is_east = np.arange(100) % 2 == 1
    places = Places(rng.uniform(0, 20, (100, 2)) + 500 * is_east[:, None], np.zeros(100))

    def east_over_west(counts):
        known = np.where(np.arange(100) < 80, counts, np.nan)
        west, east = fit_traffic(places, np.ones(100), np.zeros((100, 1)), known, 0).traffic[-2:]
        return east / west

    assert east_over_west(np.where(is_east, 400, 100)) == pytest.approx(4, rel=0.05)
    assert east_over_west(rng.lognormal(5, 1, 100)) == 1
