"""Adding up movement files as they are read, against a dictionary."""

from collections import Counter

import numpy as np
import pytest

from pyanalytics.inputs.movements.trips import Trips
from pyanalytics.study.movement_sources import MovementSources, _sorted_with_order

IDS = ["d", "a", "e", "c", "b"]


def by_pair(table, *more):
    ids = sorted(IDS)
    return {
        (*(row[name] for name in more), ids[row["origin_number"]], ids[row["destination_number"]]): row["boats"]
        for row in table.to_pylist()
    }


@pytest.mark.parametrize("seed", range(20))
def test_the_sum_and_each_files_infective_trips_are_kept(seed):
    rng = np.random.default_rng(seed)
    files = [Trips(*rng.integers(5, size=(2, rows)), rng.integers(1, 9, rows) / 4) for rows in rng.integers(12, size=3)]
    files.insert(1, files[0])
    sources, total, infective = MovementSources(IDS, {"x": ["a", "d"]}, len(files)), Counter(), Counter()
    for replicate, trips in enumerate(files, start=1):
        sources.add(trips)
        for origin, destination, boats in zip(trips.origin, trips.destination, trips.boats, strict=True):
            total[IDS[origin], IDS[destination]] += boats
            if IDS[origin] in "ad" and IDS[destination] not in "ad":
                infective[replicate, IDS[origin], IDS[destination]] += boats
    tables = sources.tables()
    assert by_pair(tables["input_movements"]) == total
    assert by_pair(tables["input_replicate_movements"], "replicate") == infective


def test_keys_too_large_to_carry_their_row_are_sorted_too():
    ordered, order = _sorted_with_order(np.array([2**62, 5, 2**61]))
    assert (ordered.tolist(), order.tolist()) == ([5, 2**61, 2**62], [1, 2, 0])
