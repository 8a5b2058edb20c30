"""A mixed 0/1 linear program and its linear relaxation, both solved by HiGHS through SciPy.

    maximize  constant + gains · x   subject to  rows x <= most,  0 <= x <= 1

The first variables are binary. Each of the others stands for the product of two binaries. A product only ever lowers
the boats inspected, so one of McCormick's inequalities is enough to linearize it: product >= first + second - 1.

McCormick (1976), Computability of global solutions to factorable nonconvex programs: Part I. Mathematical
Programming 10, 147-175.
"""

import math
import time
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import sparse

from pyanalytics.errors import PyanalyticsError
from pyanalytics.numerics.arrays import Floats, Indices, Mask

OPTIMAL, TIME_LIMIT, INFEASIBLE = 0, 1, 2
# HiGHS's tolerances are absolute, so every row is scaled to have this as its largest coefficient.
LARGEST_COEFFICIENT = 1e4
# SciPy passes on the options that it does not know itself, with a warning.
OPTIONS = {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "mip_feasibility_tolerance": 1e-9}
# Room for rounding in a relaxation's bound, relative to the amounts that it sums.
MARGIN = 1e-10


@dataclass(frozen=True)
class Outcome:
    """The best solution found, if any, and a bound on the objective. If it `is_final`, the solver has finished."""

    chosen: Mask | None
    upper_bound: float
    is_final: bool


@dataclass(frozen=True)
class Relaxation:
    """A Lagrangian function, the sum of `constants` + `reduced_costs` · x, that no feasible x's objective exceeds.

    `fractions` is the linear relaxation's solution. Any `duals` of 0 or more give such a function, so nothing here
    rests on the solver's tolerances.
    """

    constants: Floats
    reduced_costs: Floats
    fractions: Floats
    duals: Floats

    @cached_property
    def upper_bound(self) -> float:
        terms = np.concatenate([self.constants, np.maximum(self.reduced_costs, 0)])
        return float(terms.sum() + MARGIN * np.abs(terms).sum())


@dataclass(frozen=True)
class Program:
    """The program above. The solver can also branch on `counts` x, which must be whole numbers."""

    constant: float
    gains: Floats
    rows: sparse.csr_array
    most: Floats
    binaries: int
    counts: sparse.csr_array | None = None

    @classmethod
    def with_products(cls, constant: float, gains: Floats, first: Indices, second: Indices) -> Self:
        """Start a program whose last variables are the products of the binaries `first` and `second`."""
        pair, binaries = np.arange(len(first)), len(gains) - len(first)
        cells = np.tile(pair, 3), np.concatenate([first, second, binaries + pair])
        rows = sparse.csr_array((np.repeat([1.0, 1.0, -1.0], len(pair)), cells), (len(pair), len(gains)))
        return cls(constant, gains, rows, np.ones(len(pair)), binaries)

    def with_rows(self, rows: sparse.csr_array, most: Floats) -> Self:
        """Add constraints. They may leave out the last variables."""
        wide = sparse.csr_array((rows.data, rows.indices, rows.indptr), (len(most), len(self.gains)))
        return replace(self, rows=sparse.vstack([self.rows, wide], format="csr"), most=np.append(self.most, most))

    def with_limits(self, limits: Iterable[tuple[Floats, float]]) -> Self:
        """Add dense constraints, each a row and its limit, and scale them. An infinite limit is left out."""
        scaled = np.array([np.append(row, most) * scale_for(row) for row, most in limits if math.isfinite(most)])
        return self.with_rows(sparse.csr_array(scaled[:, :-1]), scaled[:, -1]) if len(scaled) else self

    def without(self, chosen: Mask) -> Self:
        """Rule out one setting of the binaries, by a no-good cut."""
        return self.with_limits([(np.where(chosen, 1.0, -1.0), int(chosen.sum()) - 1)])

    def relax(self, deadline: float) -> Relaxation | None:
        """Solve with fractions allowed. Return None if time runs out, or there is no solution."""
        from scipy.optimize import linprog

        scale, options = scale_for(self.gains), {"time_limit": max(deadline - time.monotonic(), 0.0), "presolve": False}
        # The stubs do not know that linprog takes a sparse matrix.
        result = linprog(-self.gains * scale, self.rows, self.most, bounds=(0, 1), options=options)  # type: ignore[call-overload]
        if result.status != OPTIMAL:
            return None
        duals = np.maximum(-result.ineqlin.marginals, 0) / scale
        of_binaries, of_products = np.split(self.gains - self.rows.T @ duals, [self.binaries])
        constants = np.concatenate([[self.constant], duals * self.most, np.maximum(of_products, 0)])
        return Relaxation(constants, of_binaries, result.x[: self.binaries], duals)

    def solve(self, deadline: float, **options: Any) -> Outcome:
        """Solve to a relative gap of 0, or until `time.monotonic()` passes `deadline`. `options` are HiGHS's."""
        # Imported late, as presolve alone often solves a small study, in less time than this import takes.
        from scipy.optimize import Bounds, LinearConstraint, milp

        if (seconds := deadline - time.monotonic()) <= 0:
            return Outcome(None, math.inf, is_final=False)
        scale, products = scale_for(self.gains), len(self.gains) - self.binaries
        constraints, largest = [LinearConstraint(self.rows, ub=self.most)], np.ones(len(self.gains))
        extra = 0
        if self.counts is not None:
            extra = self.counts.shape[0]
            rows = sparse.hstack([self.rows, sparse.csr_array((len(self.most), extra))])
            sums = sparse.hstack([self.counts, sparse.csr_array((extra, products)), -sparse.eye_array(extra)])
            constraints = [LinearConstraint(rows, ub=self.most), LinearConstraint(sums, 0, 0)]
            largest = np.append(largest, self.counts.sum(axis=1))
        settings: Any = {**OPTIONS, **options, "time_limit": seconds}
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Unrecognized options")
            result = milp(
                np.pad(-self.gains * scale, (0, extra)),
                constraints=constraints,
                integrality=np.repeat([1, 0, 1], [self.binaries, products, extra]),
                bounds=Bounds(0, largest),
                options=settings,
            )
        if result.status == INFEASIBLE:
            return Outcome(None, -math.inf, is_final=True)
        if result.status not in (OPTIMAL, TIME_LIMIT):
            raise PyanalyticsError(f"The solver failed: {result.message}")
        bound = math.inf if result.mip_dual_bound is None else self.constant - result.mip_dual_bound / scale
        return Outcome(None if result.x is None else result.x[: self.binaries] > 0.5, bound, result.status == OPTIMAL)


def scale_for(coefficients: Floats) -> float:
    """Return a power of two, which scales without rounding."""
    largest = float(np.abs(coefficients).max())
    return 2.0 ** math.floor(math.log2(LARGEST_COEFFICIENT / largest)) if largest else 1.0
