"""Add up the movement files as they are read, so that memory does not grow with their number."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from pyanalytics.inputs.movements.trips import Trips
from pyanalytics.numerics.arrays import Floats, Indices, Mask

TOTALS = pa.schema({"replicate": pa.int32(), "boats": pa.float64(), "self_trip_boats": pa.float64()})


@dataclass(frozen=True)
class _Pairs:
    """Boats by pair of sites, each pair once and in order. A pair's key is origin × sites + destination."""

    keys: Indices
    boats: Floats

    @staticmethod
    def of(keys: Indices, boats: Floats) -> "_Pairs":
        ordered, order = _sorted_with_order(keys)
        if (ordered[1:] != ordered[:-1]).all():
            return _Pairs(ordered, boats[order])
        # A repeated pair is added up from its smallest amount, so that the order of rows changes no digit.
        starts = np.flatnonzero(np.diff(ordered, prepend=-1))
        return _Pairs(ordered[starts], np.add.reduceat(boats[np.lexsort((boats, keys))], starts))

    def plus(self, other: "_Pairs") -> "_Pairs":
        """Return the sum, using up these pairs' array of boats."""
        if not len(self.keys):
            return other
        if np.array_equal(self.keys, other.keys):
            return _Pairs(self.keys, self.boats + other.boats)
        at = np.searchsorted(self.keys, other.keys)
        is_new = self.keys.take(at, mode="clip") != other.keys
        self.boats[at[~is_new]] += other.boats[~is_new]
        if not is_new.any():
            return self
        at = at[is_new]
        return _Pairs(np.insert(self.keys, at, other.keys[is_new]), np.insert(self.boats, at, other.boats[is_new]))


def _sorted_with_order(keys: Indices) -> tuple[Indices, Indices]:
    """Sort keys that carry their row in their low bits, where there is room: `argsort` takes several times as long."""
    bits = len(keys).bit_length()
    if int(keys.max(initial=0)).bit_length() + bits > 63:
        order = np.argsort(keys)
        return keys[order], order
    packed = keys << bits | np.arange(len(keys))
    packed.sort()
    return packed >> bits, packed & ((1 << bits) - 1)


class MovementSources:
    """The sum of the files so far, and, if there are several, each one's infective trips."""

    def __init__(self, ids: Sequence[str], infested: Mapping[str, Sequence[str]], files: int) -> None:
        # Sites are numbered in the order of their ids, so that the order of the sites file changes no table.
        self._ids, self._sites = sorted(ids), len(ids)
        number_of = {site_id: number for number, site_id in enumerate(self._ids)}
        self._number = np.array([number_of[site_id] for site_id in ids], dtype=np.int64)
        numbered = ([number_of[site_id] for site_id in sites] for sites in infested.values() if files > 1)
        self._infested = [np.isin(np.arange(self._sites), numbers) for numbers in numbered]
        self._sum = _Pairs(np.zeros(0, np.int64), np.zeros(0))
        self._replicates = [self._table(self._sum, replicate=0)]
        self._totals: list[dict[str, float]] = []

    def add(self, trips: Trips) -> None:
        replicate, to_itself = len(self._totals) + 1, trips.boats[trips.origin == trips.destination]
        totals = {"boats": np.sort(trips.boats).sum(), "self_trip_boats": np.sort(to_itself).sum()}
        self._totals.append({"replicate": replicate, **totals})
        keys = self._number[trips.origin] * self._sites + self._number[trips.destination]
        pairs = _Pairs.of(keys, trips.boats)
        if self._infested:
            kept = self._is_infective(pairs)
            self._replicates.append(self._table(_Pairs(pairs.keys[kept], pairs.boats[kept]), replicate))
        self._sum = self._sum.plus(pairs)

    def tables(self) -> dict[str, pa.Table]:
        return {
            "input_ids": pa.table({"site_number": np.arange(self._sites, dtype=np.int32), "site_id": self._ids}),
            "input_movements": self._table(self._sum),
            "input_replicate_movements": pa.concat_tables(self._replicates),
            "input_totals": pa.Table.from_pylist(self._totals, TOTALS),
        }

    def _is_infective(self, pairs: _Pairs) -> Mask:
        origins, destinations = np.divmod(pairs.keys, self._sites)
        return np.asarray(np.any([sites[origins] & ~sites[destinations] for sites in self._infested], axis=0))

    def _table(self, pairs: _Pairs, replicate: int | None = None) -> pa.Table:
        columns = {} if replicate is None else {"replicate": np.full(len(pairs.keys), replicate, np.int32)}
        for name, end in (("origin_number", np.floor_divide), ("destination_number", np.remainder)):
            columns[name] = end(pairs.keys, self._sites).astype(np.int32)
        return pa.table(columns | {"boats": pairs.boats})
