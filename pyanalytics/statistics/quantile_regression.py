"""Linear quantile regression on one predictor, with a rank-inversion confidence interval for the slope.

The line a + bx minimises the check loss: the sum over residuals r of tau × r if r > 0, and else (tau - 1) × r.
With the best intercept for each slope, that loss is a convex, piecewise linear function of the slope, and its
derivative is minus the rank-score statistic for that slope. So the estimate is where the derivative crosses 0, and the
interval ends where it crosses the test's critical values.

Koenker and Bassett (1978), "Regression quantiles", Econometrica 46(1), 33-50.
Koenker (1994), "Confidence intervals for regression quantiles", in Asymptotic Statistics, Springer, 349-359.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from pyanalytics.numerics.arrays import Floats

CONFIDENCE = 0.95
# A slope that moves the line by less than this over the data's range is rounding noise.
NEGLIGIBLE_RISE = 1e-9


@dataclass(frozen=True)
class QuantileLine:
    """A fitted line. An end of the slope's interval is infinite when the data cannot bound it."""

    intercept: float
    slope: float
    slope_low: float
    slope_high: float

    @property
    def is_significant(self) -> bool:
        return self.slope_low > 0 or self.slope_high < 0


def fit_quantile(x: Floats, y: Floats, tau: float) -> QuantileLine | None:
    """Fit quantile `tau` of `y` on `x`. Return None for under three points or a constant `x` or `y`.

    >>> line = fit_quantile(np.arange(5.0), np.array([1.0, 3.0, 5.0, 7.0, 100.0]), 0.5)
    >>> round(line.intercept, 9), round(line.slope, 9)
    (1.0, 2.0)
    """
    if len(x) < 3 or np.ptp(x) == 0 or np.ptp(y) == 0:
        return None
    order = np.lexsort((y, x))
    x, y = x[order], y[order]
    loss = _CheckLoss(x - x.mean(), y, tau)
    score_sd = math.sqrt(tau * (1 - tau) * (loss.x**2).sum())
    critical = score_sd * float(stdtrit(len(x) - 2, (1 + CONFIDENCE) / 2))
    steepest = 2 * float(np.ptp(y) / np.diff(np.unique(x)).min())
    left, right = loss.tangent(-steepest), loss.tangent(steepest)
    low, slope, high = (
        0.0 if abs(crossing) * np.ptp(x) < NEGLIGIBLE_RISE else crossing
        for crossing in (loss.crossing(level, left, right) for level in (-critical, 0.0, critical))
    )
    return QuantileLine(float(np.quantile(y - slope * x, tau, method="inverted_cdf")), slope, low, high)


@dataclass(frozen=True)
class _Tangent:
    """One linear piece of the loss, and a slope at which it holds."""

    at: float
    offset: float
    derivative: float


@dataclass(frozen=True)
class _CheckLoss:
    x: Floats
    y: Floats
    tau: float

    def tangent(self, slope: float) -> _Tangent:
        below = int(self.tau * len(self.x))
        order = np.argpartition(self.y - slope * self.x, below)
        rank_score = np.full(len(self.x), self.tau)
        rank_score[order[:below]] -= 1
        rank_score[order[below]] -= self.tau * len(self.x) - below
        return _Tangent(slope, float((rank_score * self.y).sum()), -float((rank_score * self.x).sum()))

    def crossing(self, level: float, left: _Tangent, right: _Tangent) -> float:
        """Return the slope at which the derivative passes `level`, by intersecting tangents from each side."""
        if left.derivative >= level:
            return -math.inf
        if right.derivative <= level:
            return math.inf
        while True:
            corner = (left.offset - right.offset) / (right.derivative - left.derivative)
            if not left.at < corner < right.at:
                return min(max(corner, left.at), right.at)
            middle = self.tangent(corner)
            if not left.derivative < middle.derivative < right.derivative:
                return corner
            left, right = (middle, right) if middle.derivative < level else (left, middle)
