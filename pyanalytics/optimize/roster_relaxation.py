"""An upper bound on a roster, from a linear relaxation that has only a few of the products.

The program has a product for each two `paired` binaries. Any other binary enters it with the boats that it would add to
the incumbent. That is a guess, so the bound is worked out afterwards by Lagrangian relaxation from the program's dual
values, and holds whatever they are.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from pyanalytics.numerics.arrays import Floats, Mask, sum_by
from pyanalytics.optimize.integer_program import Relaxation
from pyanalytics.optimize.roster_program import Remainder

SHARING_ROUNDS = 20


def relax_roster(rest: Remainder, paired: Mask, met_by_best: Floats, deadline: float) -> Relaxation | None:
    """Solve with fractions of inspectors allowed. Return None if time runs out, or there is no solution."""
    between = rest.problem.staffing.between
    guess = ~paired * rest.met * (between @ np.maximum(met_by_best - rest.met_by_taken, 0))[rest.site]
    if (relaxed := rest.program(paired, less_boats=guess).relax(deadline)) is None:
        return None
    # With a target, the last row holds the boats, and its dual value says what one of them adds to the objective.
    per_boat = 1.0 if rest.problem.target is None else relaxed.duals[-1] * rest.boats_scale
    costs = relaxed.reduced_costs + per_boat * guess
    charges = _share_out(between * per_boat, rest, costs, paired)
    return replace(relaxed, constants=np.append(relaxed.constants, charges / 2), reduced_costs=costs - charges)


def _share_out(between: sparse.csr_array, rest: Remainder, costs: Floats, paired: Mask) -> Floats:
    """Charge binaries for the boats that a paired and an unpaired one would both meet, up to their reduced costs.

    The product xy is at least t(x + y - 1) for any t from 0 to 1. So each of the two can be charged the part t of those
    boats, if the bound gets that part back once. Here t is the product of a factor for each binary.
    """

    def met_too(factors: Floats) -> Floats:
        boats: Floats = rest.met * (between @ sum_by(rest.site, rest.met * factors, between.shape[0]))[rest.site]
        return boats

    def affordable(boats: Floats) -> Floats:
        return np.divide(np.clip(costs, 0, boats), boats, out=np.ones(len(boats)) * (costs > 0), where=boats > 0)

    inner = (paired & (costs > 0)).astype(np.float64)
    for _ in range(SHARING_ROUNDS):
        outer = ~paired * affordable(met_too(inner))
        inner = paired * affordable(met_too(outer))
    charges: Floats = inner * met_too(outer) + outer * met_too(inner)
    return charges
