"""Find the site that is nearest to each of many positions."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from pyanalytics.inputs.cells.coordinates import on_sphere, over_ground
from pyanalytics.inputs.cells.positions import Positions
from pyanalytics.inputs.formats.shapes import Shape, is_inside
from pyanalytics.numerics.arrays import Floats, Indices

# A shore is measured at points about 20 m apart, or farther if there would be too many.
SHORE_STEP_DEGREES = 0.0002
SHORE_POINTS = 2_000_000


class Nearest:
    """Finds the nearest row of some `places`, and the kilometres to it, which are 0 inside an outline."""

    def __init__(self, places: Positions) -> None:
        if places.shapes:
            points, rows = _along_shores(places.shapes)
        else:
            rows = np.flatnonzero(~np.isnan(places.degrees).any(axis=1))
            points = places.degrees[rows]
        # Of places at one point, the first is kept.
        _, first = np.unique(points[:, 0] + 1j * points[:, 1], return_index=True)
        self._places, self._rows = places, rows[first]
        self._tree = KDTree(on_sphere(points[first]), balanced_tree=False, compact_nodes=False)

    def to_points(self, degrees: Floats) -> tuple[Indices, Floats]:
        rows, km = self._to_edges(degrees)
        inside = _containing(self._places.shapes, degrees)
        return np.where(inside < 0, rows, inside), np.where(inside < 0, km, 0.0)

    def to_outline(self, outline: Shape) -> tuple[Indices, float]:
        """Return the rows inside an outline, from its middle outwards, or else the one nearest to its edge."""
        corners, degrees = np.concatenate(list(outline.parts())), self._places.degrees
        near = np.flatnonzero((corners[:, 0].min() <= degrees[:, 0]) & (degrees[:, 0] <= corners[:, 0].max()))
        inside = near[_containing([outline], degrees[near]) == 0]
        if len(inside):
            apart = on_sphere(degrees[inside]) - on_sphere(outline.centre()[None])
            return inside[np.argsort(np.linalg.norm(apart, axis=1), kind="stable")], 0.0
        rows, km = self._to_edges(_along_shores([outline])[0])
        return rows[[km.argmin()]], float(km.min())

    def _to_edges(self, degrees: Floats) -> tuple[Indices, Floats]:
        chords, found = self._tree.query(on_sphere(degrees))
        return self._rows[np.asarray(found)], over_ground(np.asarray(chords))


def _along_shores(shapes: Sequence[Shape]) -> tuple[Floats, Indices]:
    """Return the corners of all shapes and points between them, with the row of each."""
    parts = [(row, part) for row, shape in enumerate(shapes) for part in shape.parts()]
    lengths = [len(part) for _, part in parts]
    corners, rows = np.concatenate([part for _, part in parts]), np.repeat([row for row, _ in parts], lengths)
    edges = np.diff(corners, axis=0, append=corners[-1:])
    edges[np.cumsum(lengths) - 1] = 0
    spans = np.hypot(*edges.T)
    steps = np.maximum(np.ceil(spans / max(SHORE_STEP_DEGREES, spans.sum() / SHORE_POINTS)), 1).astype(np.int64)
    edge = np.repeat(np.arange(len(steps)), steps)
    shares = (np.arange(len(edge)) - (np.cumsum(steps) - steps)[edge]) / steps[edge]
    return corners[edge] + shares[:, None] * edges[edge], rows[edge]


def _containing(shapes: Sequence[Shape], degrees: Floats) -> Indices:
    """Return the row whose outline holds each position, or -1. A bay goes before the lake that it is part of."""
    rows, order = np.full(len(degrees), -1), np.argsort(degrees[:, 0])
    x, y = degrees[order].T
    polygons = [(row, rings) for row, shape in enumerate(shapes) for rings in shape.polygons]
    for row, rings in sorted(polygons, key=lambda polygon: float(np.ptp(polygon[1][0], axis=0).prod())):
        (west, south), (east, north) = rings[0].min(axis=0), rings[0].max(axis=0)
        start, end = np.searchsorted(x, [west, east])
        near = start + np.flatnonzero((south <= y[start:end]) & (y[start:end] <= north))
        if len(near := near[rows[order[near]] < 0]):
            rows[order[near[is_inside(rings, x[near], y[near])]]] = row
    return rows
