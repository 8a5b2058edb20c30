"""Fit how boats vary by day and by hour: a penalised Poisson regression with an offset for the hours worked.

    boats ~ quasi-Poisson(level[ramp, year] × exp(day effect) × Σ over hours of exposure × exp(hour effect))

The levels are free, so only comparisons within one ramp and year shape the effects. Staffing the busy ramps at the busy
hours therefore biases nothing. The day and hour effects have Gaussian process priors, which fill in the times when
nobody worked. The blocks are fitted in turn by Fisher scoring, as in penalised quasi-likelihood (Breslow and Clayton
1993, Journal of the American Statistical Association 88:9-25).
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Indices, sum_by
from pyanalytics.rates.counts import HOURS, SATURDAY, Counts, hour_class, weekday

MOST_ROUNDS, TOLERANCE = 100, 1e-4
# The priors are round numbers of our own, on the log scale. A few hundred hours of records outweigh them.
WEEKEND_FACTOR, WEEKEND_SD, WEEKDAY_SD = 2.0, 0.5, 0.15
SEASONAL_SD, SEASONAL_DAYS, WEATHER_SD = 0.5, 30.0, 0.35
PEAK_HOUR, PEAK_WIDTH, HOURLY_SD, WEEKEND_HOURLY_SD, SMOOTH_HOURS = 13.0, 6.0, 0.6, 0.3, 3.0
# So wide that a constant, which the levels absorb anyway, costs nothing.
FLAT_SD = 5.0


@dataclass(frozen=True)
class Effects:
    """Effects on the log scale, with their covariance by the Laplace approximation."""

    mode: Floats
    covariance: Floats

    def variance_of_log_sum(self, index: Indices, weights: Floats) -> float:
        """Return the variance of the log of a sum whose terms have `weights`, by the delta method."""
        shares = sum_by(index, weights, len(self.mode)) / weights.sum()
        return float(shares @ self.covariance @ shares)


@dataclass(frozen=True)
class Pattern:
    """The effects of each of `days` and of each `hour_class`. The variance of a count is `dispersion` × its mean."""

    days: Indices
    daily: Effects
    hourly: Effects
    dispersion: float

    def exposure(self, counts: Counts) -> Floats:
        """Return the boats that each count would have at a ramp whose level is 1."""
        exposure: Floats = self._by_day(counts.day) * (counts.exposure @ np.exp(self.hourly.mode))
        return exposure

    def rate(self, day: Indices, hour: Indices) -> Floats:
        """Return the boats per hour at a ramp whose level is 1."""
        return self._by_day(day) * np.exp(self.hourly.mode)[hour_class(day, hour)]

    def log_variance(self, day: Indices, hour: Indices, boats: Floats) -> float:
        """Return how uncertain the log of the `boats` of some hours is, for a ramp whose level is known."""
        by_day = self.daily.variance_of_log_sum(np.searchsorted(self.days, day), boats)
        return by_day + self.hourly.variance_of_log_sum(hour_class(day, hour), boats)

    def _by_day(self, day: Indices) -> Floats:
        # The mean of a log-normal lies above its median, most of all on a day when nobody worked.
        means: Floats = np.exp(self.daily.mode + np.diag(self.daily.covariance) / 2)
        return means[np.searchsorted(self.days, day)]


def fit_pattern(counts: Counts, level: Indices, days: Indices, season: Indices) -> Pattern:
    """Fit `counts`, each of which has the free level numbered `level`.

    `days` are sorted, and include all that have counts. Those with the same `season` are on the same scale.
    """
    (day_mean, day_prior), (hour_mean, hour_prior) = _prior_of_days(days, season), _prior_of_hours()
    day_precision, hour_precision = np.linalg.inv(day_prior), np.linalg.inv(hour_prior)
    day, levels = np.searchsorted(days, counts.day), int(level.max()) + 1
    totals, spell = sum_by(level, counts.boats, levels), np.unique(counts.spell, return_inverse=True)[1]
    daily, hourly, dispersion = day_mean.copy(), hour_mean.copy(), 1.0

    def means() -> Floats:
        exposure = np.exp(daily)[day] * (counts.exposure @ np.exp(hourly))
        fitted: Floats = exposure * (totals / np.maximum(sum_by(level, exposure, levels), 1e-300))[level]
        return fitted

    mean = means()
    for _ in range(MOST_ROUNDS):
        before = mean
        day_information = np.diag(sum_by(day, mean, len(days)) / dispersion) + day_precision
        score = sum_by(day, counts.boats - mean, len(days)) / dispersion - day_precision @ (daily - day_mean)
        daily += np.linalg.solve(day_information, score).clip(-1, 1)
        mean = means()
        shares = _shares_of_hours(counts.exposure, np.exp(hourly))
        hour_information = (shares.T @ (shares * mean[:, None])).toarray() / dispersion + hour_precision
        score = shares.T @ (counts.boats - mean) / dispersion - hour_precision @ (hourly - hour_mean)
        hourly += np.linalg.solve(hour_information, score).clip(-1, 1)
        mean = means()
        dispersion = _dispersion(spell, counts.boats, mean, levels)
        if np.abs(mean - before).sum() <= TOLERANCE * mean.sum():
            break
    effects = Effects(daily, np.linalg.inv(day_information)), Effects(hourly, np.linalg.inv(hour_information))
    return Pattern(days, *effects, dispersion)


def _shares_of_hours(exposure: sparse.csr_array, rates: Floats) -> sparse.csr_array:
    """Split each count's mean among its hours. These shares are the derivatives of its log by the hour effects."""
    boats = exposure.data * rates[exposure.indices] / np.repeat(exposure @ rates, np.diff(exposure.indptr))
    return sparse.csr_array((boats, exposure.indices, exposure.indptr), shape=exposure.shape)


def _dispersion(spell: Indices, boats: Floats, mean: Floats, parameters: int) -> float:
    """Estimate overdispersion from whole spells, by a Pearson statistic in which those with tiny means count little."""
    boats, mean = sum_by(spell, boats, 0), sum_by(spell, mean, 0)
    degrees_of_freedom = max(1 - parameters / len(mean), 0.5) * (mean / (mean + 1)).sum()
    return max(1.0, float(((boats - mean) ** 2 / (mean + 1)).sum() / degrees_of_freedom))


def _prior_of_days(days: Indices, season: Indices) -> tuple[Floats, Floats]:
    """Each season has its own level and weather. The weekly cycle and the curve over the year are shared."""
    is_weekend = weekday(days) >= SATURDAY
    of_year = days - days.astype("datetime64[D]").astype("datetime64[Y]").astype("datetime64[D]").astype(np.int64)
    covariance = (
        FLAT_SD**2 * np.equal.outer(season, season)
        + WEEKEND_SD**2 * np.outer(is_weekend, is_weekend)
        + WEEKDAY_SD**2 * np.equal.outer(weekday(days), weekday(days))
        + SEASONAL_SD**2 * _squared_exponential(of_year / SEASONAL_DAYS)
        + WEATHER_SD**2 * np.eye(len(days))
    )
    return np.log(WEEKEND_FACTOR) * is_weekend, covariance


def _prior_of_hours() -> tuple[Floats, Floats]:
    """Boats peak in the early afternoon. Weekends and weekdays share most of their curve."""
    is_weekend, hour = np.divmod(np.arange(2 * HOURS), HOURS)
    hump = -(((hour + 0.5 - PEAK_HOUR) / PEAK_WIDTH) ** 2) / 2
    smooth = _squared_exponential(hour / SMOOTH_HOURS)
    covariance = FLAT_SD**2 + smooth * (HOURLY_SD**2 + WEEKEND_HOURLY_SD**2 * np.equal.outer(is_weekend, is_weekend))
    # A little roughness keeps the matrix invertible.
    return hump, covariance + 0.05**2 * np.eye(2 * HOURS)


def _squared_exponential(at: Floats) -> Floats:
    kernel: Floats = np.exp(-(np.subtract.outer(at, at) ** 2) / 2)
    return kernel
