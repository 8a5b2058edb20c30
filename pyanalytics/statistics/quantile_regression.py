"""Linear quantile regression on one predictor, with a rank-inversion interval for the slope.

With the intercept chosen best, the check loss is a convex, piecewise linear function of the slope, and its
derivative is minus the rank-score statistic for that slope (Koenker 1994). So the estimate is where the
derivative crosses 0, and the interval ends where it crosses the test's cut-offs.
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
    loss = _Loss(x - x.mean(), y, tau)
    spread = math.sqrt(tau * (1 - tau) * (loss.x**2).sum())
    cut_off = spread * float(stdtrit(len(x) - 2, (1 + CONFIDENCE) / 2))
    steepest = 2 * float(np.ptp(y) / np.diff(np.unique(x)).min())
    left, right = loss.tangent(-steepest), loss.tangent(steepest)
    low, slope, high = (
        0.0 if abs(crossing) * np.ptp(x) < NEGLIGIBLE_RISE else crossing
        for crossing in (loss.crossing(level, left, right) for level in (-cut_off, 0.0, cut_off))
    )
    return QuantileLine(float(np.quantile(y - slope * x, tau, method="inverted_cdf")), slope, low, high)


@dataclass(frozen=True)
class _Tangent:
    """One linear piece of the loss, and a slope at which it holds."""

    at: float
    offset: float
    derivative: float


@dataclass(frozen=True)
class _Loss:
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
