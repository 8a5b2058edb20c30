"""Bound a roster with a linear relaxation that holds only a few of the pairs of crews.

The program has a row for each pair of `paired` crews. Any other crew enters it at what it would add to the best roster
so far. That is a guess, so the ceiling is worked out afterwards from the program's prices, and holds whatever they are.
"""

import time
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from pyanalytics.numerics.arrays import Floats, Mask, sum_by
from pyanalytics.optimize.integer_program import OPTIMAL, scale_for
from pyanalytics.optimize.roster_program import Remainder

# Room for rounding in the ceiling, relative to the amounts that it sums.
MARGIN = 1e-10
SHARING_ROUNDS = 20


@dataclass(frozen=True)
class RosterRelaxation:
    """No roster exceeds `ceiling`, and one that goes against a choice's `worth` loses at least that much of it."""

    ceiling: float
    worth: Floats
    fractions: Floats


def relax_roster(rest: Remainder, paired: Mask, met_by_best: Floats, deadline: float) -> RosterRelaxation | None:
    """Solve with fractions of crews allowed. Return None if time runs out, or there is no solution."""
    between, count = rest.problem.staffing.between, len(paired)
    guess = ~paired * rest.met * (between @ np.maximum(met_by_best - rest.met_by_taken, 0))[rest.site]
    program = rest.program(paired, less_boats=guess)
    scale, options = scale_for(program.gains), {"time_limit": max(deadline - time.monotonic(), 0.0), "presolve": False}
    # The stubs do not know that linprog takes a sparse matrix.
    result = linprog(-program.gains * scale, program.rows, program.most, bounds=(0, 1), options=options)  # type: ignore[call-overload]
    if result.status != OPTIMAL:
        return None
    prices = np.maximum(-result.ineqlin.marginals, 0) / scale
    worth = program.gains - program.rows.T @ prices
    per_boat = program.price_of_a_boat(prices)
    worth[:count] += per_boat * guess
    charges = _share_out(between * per_boat, rest, worth[:count], paired)
    worth[:count] -= charges
    terms = np.concatenate([[program.fixed], prices * program.most, np.maximum(worth, 0), charges / 2])
    return RosterRelaxation(float(terms.sum() + MARGIN * np.abs(terms).sum()), worth[:count], result.x[:count])


def _share_out(between: sparse.csr_array, rest: Remainder, worth: Floats, paired: Mask) -> Floats:
    """Charge crews for the boats that a paired and an unpaired one would both meet, as far as their worth goes.

    Two choices x and y meet at least t(x + y - 1) of those boats twice, for any t from 0 to 1. So each can be charged
    that part, if the ceiling gets it back once. Here t is the product of a factor for each crew.
    """

    def met_too(factors: Floats) -> Floats:
        boats: Floats = rest.met * (between @ sum_by(rest.site, rest.met * factors, between.shape[0]))[rest.site]
        return boats

    def affordable(boats: Floats) -> Floats:
        return np.divide(np.clip(worth, 0, boats), boats, out=np.ones(len(boats)) * (worth > 0), where=boats > 0)

    inner = (paired & (worth > 0)).astype(np.float64)
    for _ in range(SHARING_ROUNDS):
        outer = ~paired * affordable(met_too(inner))
        inner = paired * affordable(met_too(outer))
    charges: Floats = inner * met_too(outer) + outer * met_too(inner)
    return charges
