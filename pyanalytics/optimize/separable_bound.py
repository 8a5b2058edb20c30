"""An upper bound on the boats that a roster inspects, as a sum with one term for each site.

Let d be each site's share met, less that of a reference roster. The boats inspected are exactly

    those of the reference  +  unmet · d  -  sum over pairs of between[i, j] d[i] d[j].

A pair adds boats only where one site rises and the other falls. For any weights w > 0, Young's inequality bounds that
gain by between[i, j] (d[i]² w[j] / w[i] + d[j]² w[i] / w[j]) / 2, which is a charge on each site alone. So the bound
is exact at the reference, and it tightens as the sites' ranges narrow. This is the diagonal shift of the alphaBB
method, with a weight for each direction.

Adjiman, Dallwig, Floudas and Neumaier (1998), A global optimization method, alphaBB, for general
twice-differentiable constrained NLPs I. Computers and Chemical Engineering 22, 1137-1158.
"""

from operator import itemgetter

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices
from pyanalytics.optimize.roster_coverage import Staffing
from pyanalytics.optimize.site_frontier import Frontiers

# The weights aim to keep each charge under this share of its point's reduced cost.
CHARGED_SHARE = 0.7
ROUNDS = 6
# A point counts as near the margin within this share of the gap. Where that adds much to the gap, multiples are tried.
NEAR = 0.2
SCALES = 4.0 ** np.arange(5)


class SeparableBound:
    """No roster inspects more than `constant`, plus the `linear` term and the `charges` of each of its points."""

    def __init__(self, staffing: Staffing, points: Frontiers, reference: Floats) -> None:
        self._between, self._points = staffing.between, points
        reference = np.clip(reference, points.met[points.starts], points.most(points.met))
        self.constant = float(reference @ staffing.credited(reference))
        self.change = points.met - reference[points.site]
        self.linear = (staffing.coverage.seen - staffing.between @ reference)[points.site] * self.change
        self._falls = (self.change < 0).astype(np.int64)
        self._weights = self._inverse = np.zeros((len(reference), 2))

    def charges(self, reduced_costs: Floats, gap: float) -> Floats:
        """Return each point's charge, given the `reduced_costs` and the `gap` of a relaxation with no charges.

        Any weights give a true bound. These put the charges on the points whose reduced costs can bear them.
        """
        trials = []
        for scale in NEAR * gap * SCALES:
            weights = self._weights_for(scale / (scale + reduced_costs), scale)
            inverse = np.divide(1, weights, out=np.zeros_like(weights), where=weights > 0)
            curvature = (self._between @ weights)[:, ::-1] * inverse
            charges: Floats = curvature[self._points.site, self._falls] * self.change**2 / 2
            trials.append((self._points.most(charges - reduced_costs).sum(), weights, inverse, charges))
            if trials[-1][0] <= 4 * scale:
                break
        _, self._weights, self._inverse, charges = min(trials, key=itemgetter(0))
        return charges

    def _weights_for(self, nearness: Floats, scale: float) -> Floats:
        size = np.abs(self.change)
        widest, narrowest = self._most_each_way(size), self._most_each_way(size * nearness)
        needed = self._most_each_way(size**2 * nearness) / (2 * CHARGED_SHARE * scale)
        weights = narrowest
        for _ in range(ROUNDS):
            weights = np.clip((self._between @ weights)[:, ::-1] * needed, narrowest, widest)
        return weights

    def terms(self, points: Indices) -> tuple[Floats, Floats]:
        """Return two rows of terms for each point. For points p and q of different sites, the bound exceeds the truth
        by their sites' boats between, times the first row of p · the second row of q.
        """
        site, change = self._points.site[points], self.change[points]
        squares = np.column_stack([change.clip(min=0), change.clip(max=0)]) ** 2 * self._inverse[site] / 2
        opposite = self._weights[site, ::-1]
        return np.column_stack([change, squares, opposite]), np.column_stack([change, opposite, squares])

    def _most_each_way(self, values: Floats) -> Floats:
        """For each site, return the largest value among its points that rise, and among those that fall."""
        return np.column_stack([self._points.most(values * way) for way in (self.change > 0, self.change < 0)])
