"""Keep the outlines of sites that came from a layer of polygons, simplified enough to draw on a map."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from pyanalytics.inputs.formats.shapes import Shape
from pyanalytics.numerics.arrays import Floats, Indices

SHORELINES = pa.schema(
    {"site_id": pa.string(), "ring": pa.int32()} | dict.fromkeys(["longitudes", "latitudes"], pa.list_(pa.float64()))
)
# A ring keeps one point in each cell that it crosses, of a grid with this many cells across its polygon.
CELLS = 60
# A cell is at most this many degrees wide, so that a very large water still has a shore beside its neighbours.
WIDEST_CELL = 0.005


def shorelines(ids: Sequence[str], shapes: Sequence[Shape], site_of_row: Indices) -> pa.Table:
    """List the rings of each row's shape. A shore runs anticlockwise, and an island clockwise.

    >>> square = np.array([[0.0, 0], [0, 1], [1, 1], [1, 1 - 1e-6], [1, 0], [0, 0]])
    >>> shorelines(["A"], [Shape(polygons=[[square]])], np.array([0])).to_pylist()
    [{'site_id': 'A', 'ring': 1, 'longitudes': [0.0, 1.0, 1.0, 0.0, 0.0], 'latitudes': [0.0, 0.0, 1.0, 1.0, 0.0]}]
    """
    rows, counts = [], [0] * len(ids)
    for shape, site in zip(shapes, site_of_row.tolist(), strict=False):
        for rings in shape.polygons:
            cell = min(float(np.ptp(rings[0], axis=0).max()) / CELLS, WIDEST_CELL) or WIDEST_CELL
            for number, ring in enumerate(rings):
                if len(points := _simplified(ring, cell, is_island=number > 0)) > 3:
                    counts[site] += 1
                    rows.append(dict(zip(SHORELINES.names, (ids[site], counts[site], *points.T), strict=True)))
    return pa.Table.from_pylist(rows, SHORELINES)


def _simplified(ring: Floats, cell: float, is_island: bool) -> Floats:
    kept = ring[np.diff((ring / cell).round(), axis=0, prepend=np.nan).any(axis=1)].round(5)
    closed = kept if (kept[0] == kept[-1]).all() else np.concatenate([kept, kept[:1]])
    x, y = (closed - closed[0]).T
    is_clockwise = x[:-1] @ y[1:] < x[1:] @ y[:-1]
    return closed if is_clockwise == is_island else closed[::-1]
