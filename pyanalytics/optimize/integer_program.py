"""Station choice as an integer program for SciPy's `milp`.

There is a 0/1 variable for each site, and a continuous one for each pair of sites, which is 1 when both
have a station. Boats inspected are those that the chosen sites see, less those that they see twice.
"""

import math
import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from pyanalytics.errors import PyanalyticsError
from pyanalytics.numerics.arrays import Floats, Mask
from pyanalytics.optimize.coverage import Coverage

OPTIMAL, TIME_LIMIT, INFEASIBLE = 0, 1, 2
# HiGHS's tolerances are absolute, so every row is scaled to have this as its largest coefficient.
LARGEST_COEFFICIENT = 1e4
# SciPy passes on the options that it does not know itself, with a warning.
OPTIONS = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "mip_feasibility_tolerance": 1e-9}


@dataclass(frozen=True)
class Linear:
    """A sum over the chosen sites, plus a multiple of the boats that they inspect."""

    per_site: Floats | float = 0.0
    per_boat: float = 0.0

    def value(self, coverage: Coverage, chosen: Mask) -> float:
        return float((self.per_site * chosen).sum()) + self.per_boat * coverage.inspected(chosen)

    def coefficients(self, coverage: Coverage) -> Floats:
        return np.concatenate([self.per_site + self.per_boat * coverage.seen, -self.per_boat * coverage.shared])


BOATS = Linear(per_boat=1.0)
STATIONS = Linear(per_site=1.0)


@dataclass(frozen=True)
class Limit:
    """A plan's `amount` may not exceed `most`."""

    amount: Linear
    most: float


@dataclass(frozen=True)
class Outcome:
    """The best plan found, if any, and a `ceiling` that no plan's objective exceeds.

    If it `is_final`, the plan is optimal, or there is none.
    """

    chosen: Mask | None
    ceiling: float
    is_final: bool


def maximize(coverage: Coverage, objective: Linear, limits: Sequence[Limit], deadline: float) -> Outcome:
    """Solve to a relative gap of 0, or until `time.monotonic()` passes `deadline`."""
    if not coverage.sites:
        feasible = all(limit.most >= 0 for limit in limits)
        return Outcome(np.zeros(0, dtype=bool) if feasible else None, 0.0 if feasible else -math.inf, True)
    if (seconds := deadline - time.monotonic()) <= 0:
        return Outcome(None, math.inf, False)
    gains = objective.coefficients(coverage)
    scale = scale_for(gains)
    rows, most = constraints(coverage, limits)
    options: Any = {**OPTIONS, "time_limit": seconds}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Unrecognized options")
        result = milp(
            -gains * scale,
            constraints=LinearConstraint(rows, ub=most),
            integrality=(np.arange(len(gains)) < coverage.sites).astype(int),
            bounds=Bounds(0, 1),
            options=options,
        )
    if result.status == INFEASIBLE:
        return Outcome(None, -math.inf, True)
    if result.status not in (OPTIMAL, TIME_LIMIT):
        raise PyanalyticsError(f"The solver failed: {result.message}")
    chosen = None if result.x is None else result.x[: coverage.sites] > 0.5
    ceiling = math.inf if result.mip_dual_bound is None else -result.mip_dual_bound / scale
    return Outcome(chosen, ceiling, result.status == OPTIMAL)


def constraints(coverage: Coverage, limits: Sequence[Limit]) -> tuple[sparse.csr_array, Floats]:
    """Return A and b of Ax <= b: a row for each pair of sites, then one for each limit."""
    pairs = np.arange(len(coverage.shared))
    both_chosen = sparse.csr_array(
        (
            np.repeat([1.0, 1.0, -1.0], len(pairs)),
            (np.tile(pairs, 3), np.concatenate([coverage.first, coverage.second, coverage.sites + pairs])),
        ),
        shape=(len(pairs), coverage.sites + len(pairs)),
    )
    amounts = np.array([limit.amount.coefficients(coverage) for limit in limits])
    scales = np.array([scale_for(amount) for amount in amounts])
    rows = sparse.vstack([both_chosen, sparse.csr_array(amounts * scales[:, None])], format="csr")
    return rows, np.concatenate([np.ones(len(pairs)), scales * [limit.most for limit in limits]])


def scale_for(coefficients: Floats) -> float:
    """Return a power of two, which scales without rounding."""
    largest = float(np.abs(coefficients).max())
    return 2.0 ** math.floor(math.log2(LARGEST_COEFFICIENT / largest)) if largest else 1.0
