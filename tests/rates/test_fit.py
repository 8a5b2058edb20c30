"""The fit of boats per hour, on seeded seasons whose truth is known."""

import numpy as np
import pytest

from pyanalytics.rates.counts import Counts, weekday
from pyanalytics.rates.season import backtest, fit_rates

DAYS = np.datetime64("2025-06-01").astype(np.int64) + np.arange(84)
DAY, HOUR = (grid.ravel() for grid in np.meshgrid(DAYS, np.arange(6, 20), indexing="ij"))


def busyness(day, hour):
    return np.where(weekday(day) >= 5, 3.5, 1) * (0.2 + np.exp(-(((hour - 11) / 3) ** 2)))


def worked(rng, levels, shifts, is_timed, days=DAYS):
    """Work four-hour shifts, mostly at weekends and around the peak."""
    ramp = np.repeat(np.arange(len(levels)), shifts)
    chances = np.where(weekday(days) >= 5, 5.0, 1)
    day = rng.choice(days, len(ramp), p=chances / chances.sum()).repeat(4)
    hour = (rng.normal(10, 3, len(ramp)).round().clip(6, 16).astype(int)[:, None] + np.arange(4)).ravel()
    spell = np.arange(len(ramp)).repeat(4)
    boats = rng.poisson(levels[ramp][spell] * busyness(day, hour)).astype(float)
    boats = boats if is_timed else np.bincount(spell, boats)[spell]
    columns = {"spell": spell + days[0] * 10_000, "day": day, "hour": hour, "ramp_number": ramp[spell], "boats": boats}
    return columns | {"hours": np.ones(len(spell)), "is_own_count": np.full(len(spell), is_timed)}


def fit(hours, site):
    return fit_rates(Counts.from_hours(hours), np.array(site), np.zeros(len(site), dtype=int), DAYS)


@pytest.mark.parametrize("is_timed", [True, False])
def test_working_the_busy_hours_inflates_nothing_and_intervals_hold(is_timed):
    rng = np.random.default_rng(1)
    levels = rng.lognormal(0.5, 0.8, 40)
    hours = worked(rng, levels, 30, is_timed)
    rates = fit(hours, np.arange(40) // 2)
    rate, truth = rates.pattern.rate(DAY, HOUR), busyness(DAY, HOUR)
    errors = np.log(rates.level * rate.sum() / (levels * truth.sum()))
    assert busyness(hours["day"], hours["hour"]).mean() > 1.5 * truth.mean()
    assert abs(errors.mean()) < 0.05
    for part in (weekday(DAY) >= 5, HOUR < 13):
        assert rate[part].sum() / rate.sum() == pytest.approx(truth[part].sum() / truth.sum(), abs=0.02)
    spread = np.sqrt(rates.log_variance + rates.pattern.log_variance(DAY, HOUR, rate))
    assert 0.8 <= np.mean(abs(errors) < 1.645 * spread) < 1


def test_a_ramp_with_few_hours_is_shrunk_towards_its_own_lake():
    levels, site = np.array([8, 8, 8, 0.5, 0.5, 0.5, 2, 2.0]), [0, 0, 0, 1, 1, 1, 2, 2]
    rates = fit(worked(np.random.default_rng(2), levels, [40, 40, 0, 40, 40, 0, 40, 40], True), site)
    assert rates.level[[2, 5]] / rates.level[[0, 3]] == pytest.approx([1, 1], abs=0.3)
    assert rates.log_variance[2] > 10 * rates.log_variance[0]


def test_hours_that_nobody_worked_are_the_least_certain():
    weekends = DAYS[weekday(DAYS) >= 5]
    pattern = fit(worked(np.random.default_rng(3), np.full(4, 3.0), 30, True, weekends), range(4)).pattern
    rate, seen = pattern.rate(DAY, HOUR), weekday(DAY) >= 5
    assert pattern.log_variance(DAY[~seen], HOUR[~seen], rate[~seen]) > 20 * pattern.log_variance(
        DAY[seen], HOUR[seen], rate[seen]
    )


def test_rates_are_of_the_latest_season_and_the_backtest_does_not_see_it():
    rng, levels = np.random.default_rng(4), np.array([1.0, 2, 4, 8])
    seasons = worked(rng, levels, 80, False, DAYS - 364), worked(rng, 2 * levels, 80, False)
    hours = {name: np.concatenate([season[name] for season in seasons]) for name in seasons[0]}
    rates = fit(hours, range(4))
    mean_rates = rates.level * rates.pattern.rate(DAY, HOUR).mean()
    assert mean_rates == pytest.approx(2 * levels * busyness(DAY, HOUR).mean(), rel=0.12)
    tested = backtest(Counts.from_hours(hours), np.arange(4), np.zeros(4, dtype=int))
    assert (tested.year, tested.boats_expected / tested.boats_inspected) == (2025, pytest.approx(0.5, abs=0.06))
    assert backtest(Counts.from_hours(seasons[1]), np.arange(4), np.zeros(4, dtype=int)) is None


def test_the_order_of_rows_changes_no_digit():
    hours = worked(np.random.default_rng(5), np.array([1.0, 3]), 10, False)
    backwards = {name: column[::-1] for name, column in hours.items()}
    assert fit(hours, [0, 1]).level.tolist() == fit(backwards, [0, 1]).level.tolist()
