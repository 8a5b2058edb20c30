"""Use the prices of a linear relaxation to bound a plan, and to settle the sites that are far from the margin."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from pyanalytics.numerics.arrays import Floats
from pyanalytics.optimize.coverage import Coverage
from pyanalytics.optimize.integer_program import OPTIMAL, Limit, Linear, constraints, scale_for

# Room for rounding in the ceiling, relative to the amounts that it sums.
MARGIN = 1e-9


@dataclass(frozen=True)
class Relaxation:
    """No plan exceeds `ceiling`, and one that goes against a site's `worth` loses at least that much of it.

    To go against it is to leave out a site of positive worth, or to take one of negative worth.
    """

    ceiling: float
    worth: Floats


def relax(coverage: Coverage, objective: Linear, limits: Sequence[Limit], deadline: float) -> Relaxation:
    """Solve with fractions of stations allowed. If time runs out, the result says nothing."""
    nothing = Relaxation(math.inf, np.zeros(coverage.sites))
    if not coverage.sites or (seconds := deadline - time.monotonic()) <= 0:
        return nothing
    gains = objective.coefficients(coverage)
    scale = scale_for(gains)
    rows, most = constraints(coverage, limits)
    options = {"time_limit": seconds, "presolve": False}
    # The stubs do not know that linprog takes a sparse matrix.
    result = linprog(-gains * scale, rows, most, bounds=(0, 1), options=options)  # type: ignore[call-overload]
    if result.status != OPTIMAL:
        return nothing
    # Any prices of 0 or more give a true bound, so nothing here rests on the solver's tolerances.
    prices = np.maximum(-result.ineqlin.marginals, 0) / scale
    worth = gains - rows.T @ prices
    terms = np.concatenate([prices * most, np.maximum(worth, 0)])
    return Relaxation(float(terms.sum() + MARGIN * np.abs(terms).sum()), worth[: coverage.sites])
