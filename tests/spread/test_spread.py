"""The fit, the risks and the intervals, on invented invasions."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.distance import cdist

from pyanalytics.reports.summaries.forecast_notes import parameters, warnings
from pyanalytics.spread.hazard import FRAILTY, POWER, PRIOR, PRIOR_SD, ROUTES
from pyanalytics.spread.hazard_fit import fit_hazard, posterior_of
from pyanalytics.spread.intervals import count_intervals
from pyanalytics.spread.listing_rate import fit_rate
from pyanalytics.spread.nearness import nearness
from tests.helpers.invasions import Lakes, invade, lakes

MANY, FEW = lakes(2500), lakes(300)
YEARS = invade(FEW, [6] * 12)
NEVER = np.full(300, np.inf)


def listed(*years):
    return np.r_[years, NEVER[len(years) :]]


def said(on, years, origin, **history):
    made = on.forecast(years, origin, **history)
    return made, " ".join(warnings(origin, years, on.history(years, origin, **history), made))


@pytest.mark.parametrize(("size", "boats", "adjacent"), [(0.2, 150.0, 15.0), (1.1, 4.0, 400.0)])
def test_known_parameters_are_recovered(size, boats, adjacent):
    fit = fit_hazard(MANY.history(invade(MANY, [70] * 12, size=size, boats=boats, adjacent=adjacent), 2012))
    fitted = [0, 1, 2, 3, ROUTES.start, ROUTES.start + 1, POWER]
    truth = [size, 0, 0, 0, np.log(boats), np.log(adjacent), 0]
    errors = np.sqrt(fit.covariance.diagonal())[fitted]
    assert (abs(fit.weights[fitted] - truth) < 3 * errors).all()
    # It is the history that says so, and not a wide prior.
    assert (errors < 0.6 * PRIOR_SD[fitted]).all()


def test_the_gradient_is_that_of_the_loss():
    posterior = posterior_of(FEW.history(YEARS, 2012))
    point = np.r_[PRIOR, np.linspace(-6, -4, len(posterior.discount))]
    steps = 1e-6 * np.eye(len(point))
    by_differences = [(posterior.loss(point + step)[0] - posterior.loss(point - step)[0]) / 2e-6 for step in steps]
    assert posterior.loss(point)[1] == pytest.approx(by_differences, rel=1e-4)


def test_frailty_is_learnt_only_where_sites_differ_unseen_and_brings_the_highest_risks_down():
    def variance_and_excess(frailty):
        years = invade(MANY, [30] * 20, size=1.5, frailty=frailty)
        made, is_left = MANY.forecast(years, 2014, ahead=6), years > 2014
        risk = made.risk[-1, is_left]
        top = np.argsort(-risk)[:50]
        return made.hazard.weights[FRAILTY], risk[top].sum() - np.isfinite(years[is_left][top]).sum()

    # Half of these sites can never be listed.
    alike, unlike = (variance_and_excess(frailty) for frailty in (1, np.arange(2500) % 2))
    assert alike[0] < 0.2
    assert unlike[0] > 1
    assert max(abs(alike[1]), abs(unlike[1])) < 10


def test_a_steady_rate_is_carried_on_and_a_growing_one_grows():
    steady, growing = (invade(MANY, rates) for rates in ([15] * 14, 4 * 1.2 ** np.arange(14)))
    flat, rising = (MANY.forecast(years, 2014).risk[:, years > 2014].sum(axis=1) for years in (steady, growing))
    assert flat == pytest.approx([15, 30, 45], rel=0.25)
    assert rising[0] > 35
    assert (np.diff(rising, 2) > 0).all()


def test_an_overdispersed_list_gets_wider_intervals_than_a_steady_one():
    def width(rates):
        futures = FEW.forecast(invade(FEW, rates), 2012, ahead=1, futures=400).futures.sum(axis=(1, 2))
        return futures.std() / futures.mean() ** 0.5

    # Chance alone would give 1.
    assert 1 < width([6] * 12) < width([1, 1, 16] * 4) / 1.3


def test_nine_intervals_in_ten_hold_what_comes():
    held = []
    for seed in range(20):
        years = invade(FEW, np.random.RandomState(seed).gamma(4, 1.5, 13), seed=seed)
        made, is_left = FEW.forecast(years, 2010, futures=100), years > 2010
        counts = count_intervals(made.risk[:, is_left], made.futures.sum(axis=2))
        held.append(counts["by_year_low"][-1] <= np.isfinite(years[is_left]).sum() <= counts["by_year_high"][-1])
    assert sum(held) >= 16


def test_the_simulated_futures_average_to_the_sum_of_the_risks():
    made = FEW.forecast(YEARS, 2012, ahead=4, futures=1500)
    for region in (0, 1):
        risks = made.risk[-1, (YEARS > 2012) & (FEW.region == region)].sum()
        assert made.futures[..., region].sum(axis=1).mean() == pytest.approx(risks, rel=0.08)


def test_listings_after_the_origin_change_nothing():
    other = np.where(YEARS <= 2008, YEARS, np.random.RandomState(0).choice([2009, 2030, np.inf], 300))
    basins = np.arange(300) // 2
    one, two = (FEW.forecast(years, 2008, lake=basins) for years in (YEARS, other))
    assert np.array_equal(one.hazard.weights, two.hazard.weights)
    assert np.array_equal(one.risk, two.risk)
    assert np.array_equal(one.futures, two.futures)


def test_the_seed_moves_no_risk_and_no_two_sites_tie():
    one, two = (FEW.forecast(YEARS, 2012, seed=seed) for seed in (1, 2))
    assert not np.array_equal(one.futures, two.futures)
    assert np.array_equal(one.risk, two.risk)
    assert len(set(one.risk[0, YEARS > 2012])) == (YEARS > 2012).sum()


def test_a_site_at_risk_puts_those_it_sends_boats_to_at_risk_in_later_years():
    # Listed 0 sends boats to 1. Then 1 sends to 2 as many as the untouched 3 sends to 4.
    boats = np.zeros((5, 5))
    boats[[0, 1, 3], [1, 2, 4]] = 10
    risk = Lakes(np.ones(5), np.full((5, 3), np.nan), boats).forecast(listed(2000)[:5], 2003).risk
    assert risk[0, 2] == risk[0, 4]
    assert risk[1, 2] > risk[1, 4]


def test_the_unit_of_boats_and_of_size_does_not_matter():
    rescaled = replace(FEW, size=FEW.size * 4047, boats=FEW.boats / 1e6)
    assert rescaled.forecast(YEARS, 2012).risk == pytest.approx(FEW.forecast(YEARS, 2012).risk, rel=1e-6)


def test_nearness_by_the_cell_is_close_to_nearness_by_the_pair():
    sources = np.arange(2500) % 3 == 0
    km = cdist(MANY.km[sources], MANY.km[~sources])
    _, adjacent, nearby = MANY.landscape().pressure(sources[None])[:, 0, ~sources]
    assert adjacent == pytest.approx(nearness(km, 6).sum(axis=0))
    assert np.median(abs(nearby / nearness(km, 45).sum(axis=0) - 1)) < 0.05


def test_a_water_is_no_source_for_itself():
    assert FEW.landscape().pressure(np.eye(300))[:, range(300), range(300)] == pytest.approx(0, abs=1e-12)


def test_basins_that_are_listed_together_are_one_event():
    lake = np.arange(600) // 2
    split = Lakes(FEW.size[lake] / 2, FEW.km[lake], FEW.boats[np.ix_(lake, lake)] / 4)
    whole, halves = FEW.forecast(YEARS, 2012), split.forecast(YEARS[lake], 2012, lake=lake)
    assert split.history(YEARS[lake], 2012, lake).listings == FEW.history(YEARS, 2012).listings
    assert halves.risk == pytest.approx(whole.risk[:, lake])
    assert np.array_equal(halves.futures, 2 * whole.futures)


def test_the_first_year_of_a_list_is_a_stock_and_not_a_rate():
    history = FEW.history(listed(*[2000] * 100, *np.arange(2001, 2013).repeat(2)), 2012)
    _, chance, level = fit_rate(history, fit_hazard(history)).by_feedback()
    assert history.listings == 24
    assert chance @ level == pytest.approx(2, rel=0.25)


def test_suitability_scales_the_risk_and_0_rules_a_site_out_unless_such_sites_were_listed():
    free, half, none = np.flatnonzero(YEARS > 2012)[:3]
    suitability = np.ones(300)
    suitability[[half, none]] = 0.5, 0
    ratio = FEW.forecast(YEARS, 2012, suitability=suitability).risk[0] / FEW.forecast(YEARS, 2012).risk[0]
    assert ratio[[free, half, none]] == pytest.approx([1, 0.5, 0], abs=0.04)
    suitability[YEARS.argmin()] = 0
    made, words = said(FEW, YEARS, 2012, suitability=suitability)
    assert made.risk[0, none] > 0
    assert "1 site rated 0 for suitability had been listed" in words


@pytest.mark.parametrize("years", [(), (2012,), (2010, 2011, 2011), (-np.inf, 2005, 2012), (2012,) * 40])
def test_a_handful_of_listings_gets_a_plain_fallback_and_a_warning(years):
    made, words = said(FEW, listed(*years), 2012)
    described = parameters(FEW.history(listed(*years), 2012), made, np.random.default_rng(0))
    assert made.is_fallback
    assert "a fit needs 10" in words
    assert 0 < made.risk[0, len(years) :].sum() < 2
    assert [row.parameter for row in described if not row.meaning.startswith("Assumed")] == ["listings_a_year"]


@pytest.mark.parametrize(
    ("change", "years", "words"),
    [
        ({"km": FEW.km * np.nan}, YEARS, "No site has a position"),
        ({"km": np.where(np.arange(300)[:, None] < 7, np.nan, FEW.km)}, YEARS, "7 sites with no position"),
        ({"km": FEW.km * 0}, YEARS, ""),
        ({"km": FEW.km * 1000}, YEARS, ""),
        ({"size": FEW.size * np.nan}, YEARS, "No site has a size"),
        ({"size": np.r_[0, 1e-9, 1e15, FEW.size[3:]]}, YEARS, "1 site with no size"),
        ({"boats": FEW.boats * 0}, YEARS, ""),
        ({}, np.minimum(YEARS, 2012), ""),
        ({}, np.r_[np.inf, np.minimum(YEARS, 2011)[1:]], ""),
        ({}, listed(1900, *[2012] * 20), ""),
        ({}, YEARS - 60, "have no listing"),
        ({}, np.where(YEARS > 2005, np.inf, YEARS), "The years after 2005 have no listing"),
    ],
)
def test_odd_inputs_give_sound_risks_over_thirty_years(change, years, words):
    odd = replace(FEW, **change)
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        made = odd.forecast(years, 2012, ahead=30)
    assert (np.diff(made.risk, axis=0, prepend=0, append=1) >= 0).all()
    assert made.futures.sum(axis=(1, 2)).max() <= (years > 2012).sum()
    assert words in " ".join(warnings(2012, years, odd.history(years, 2012), made))
