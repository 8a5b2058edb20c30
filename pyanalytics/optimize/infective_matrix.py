"""A region's infective matrix, and the fewest stations that inspect all of it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order, maximum_bipartite_matching

from pyanalytics.numerics.arrays import Floats, Indices, Mask, sum_by
from pyanalytics.optimize.coverage import NOWHERE, Coverage


@dataclass(frozen=True)
class InfectiveMatrix:
    """Boats from infested sites (rows) and from outside to uninfested sites (columns).

    `row_sites` and `column_sites` give the number in `coverage` of each row and column.
    """

    within: sparse.csr_array
    from_outside: Floats
    row_sites: Indices
    column_sites: Indices
    coverage: Coverage

    @classmethod
    def from_trips(cls, sites: int, origin: Indices, destination: Indices, boats: Floats) -> Self:
        """Gather infective trips, each pair once. An end where no station can go is `NOWHERE`."""
        leaves, arrives = origin != NOWHERE, destination != NOWHERE
        row_sites, column_sites = np.unique(origin[leaves]), np.unique(destination[arrives])
        row, column = np.searchsorted(row_sites, origin), np.searchsorted(column_sites, destination)
        inside = leaves & arrives
        shape = (len(row_sites), len(column_sites))
        within = sparse.csr_array((boats[inside], (row[inside], column[inside])), shape=shape)
        within.sort_indices()
        from_outside = sum_by(column[~leaves], boats[~leaves], len(column_sites))
        coverage = Coverage.from_trips(sites, origin, destination, boats)
        return cls(within, from_outside, row_sites, column_sites, coverage)

    @property
    def to_outside(self) -> Floats:
        """The boats that leave each row for a site where no station can go."""
        return self.coverage.alone[self.row_sites]

    def missed_by(self, rows: Mask) -> Floats:
        """Count the boats that reach each column without passing a station at one of `rows`."""
        missed: Floats = self.from_outside + (~rows).astype(float) @ self.within
        return missed


def covering_budget(matrix: InfectiveMatrix) -> int:
    """Return the fewest stations that inspect every infective boat: the size of a minimum vertex cover."""
    rows = covering_rows(matrix)
    return int(rows.sum() + (matrix.missed_by(rows) > 0).sum())


def covering_rows(matrix: InfectiveMatrix) -> Mask:
    """Return the infested sites of one smallest plan that inspects every infective boat."""
    # A boat with only one end that can be staffed puts that end in every such plan.
    optional = matrix.to_outside == 0
    rest = matrix.within[optional][:, matrix.from_outside == 0]
    rows = rest.shape[0]
    # What remains is bipartite. By König's theorem, its smallest cover holds the rows that no alternating
    # path reaches from a row that a largest matching leaves out.
    partner = maximum_bipartite_matching(rest, perm_type="row")
    edges = rest.tocoo()
    unmatched = np.setdiff1d(np.arange(rows), partner)
    onward = partner[edges.col] >= 0
    tails = np.concatenate([edges.row[onward], np.full(len(unmatched), rows)])
    heads = np.concatenate([partner[edges.col[onward]], unmatched])
    steps = sparse.csr_array((np.ones(len(tails)), (tails, heads)), shape=(rows + 1, rows + 1))
    chosen: Mask = ~optional
    chosen[optional] = ~np.isin(np.arange(rows), breadth_first_order(steps, rows, return_predecessors=False))
    return chosen
