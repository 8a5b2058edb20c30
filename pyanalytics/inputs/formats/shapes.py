"""The geometry of a layer's features."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from pyanalytics.numerics.arrays import Floats, Indices, Mask

POINT, LINE, POLYGON, COLLECTIONS = 1, 2, 3, (4, 5, 6, 7)


@dataclass(frozen=True)
class Shape:
    """Arrays of x and y. Each of `paths` is a point or a line, and a polygon's first ring is its outer one."""

    paths: list[Floats] = field(default_factory=list)
    polygons: list[list[Floats]] = field(default_factory=list)

    def parts(self) -> Iterator[Floats]:
        return chain(self.paths, *self.polygons)

    def add_path(self, points: Floats) -> None:
        # An empty point is written as NaN.
        if len(points) and not np.isnan(points[0, 0]):
            self.paths.append(points)

    def add_polygon(self, rings: list[Floats]) -> None:
        if rings and len(rings[0]):
            self.polygons.append([ring for ring in rings if len(ring)])

    def centre(self) -> Floats:
        """Return a point on the shape, near the middle of its largest part.

        >>> Shape(polygons=[[np.array([[0.0, 0], [4, 0], [4, 2], [0, 2]])]]).centre()
        array([2., 1.])
        """
        if self.polygons:
            return _inner_point(max(self.polygons, key=lambda rings: abs(_cross_products(rings[0]).sum())))
        if not self.paths:
            return np.full(2, np.nan)
        longest = max(self.paths, key=len)
        return np.asarray(longest[len(longest) // 2])


@dataclass(frozen=True)
class Geometry:
    """A shape for each feature, in the coordinate system `crs`, which is None if the layer names none."""

    shapes: Sequence[Shape]
    crs: str | None


def is_inside(rings: Sequence[Floats], x: Floats, y: Floats) -> Mask:
    """Mark the points in a polygon by the even-odd rule: they have an odd number of its edges to their west."""
    order = np.argsort(y)
    level, at = _crossings(rings, y[order])
    point = order[level]
    return np.asarray(np.bincount(point[at < x[point]], minlength=len(x)) % 2 == 1)


def _crossings(rings: Sequence[Floats], levels: Floats) -> tuple[Indices, Floats]:
    """Find where a polygon's edges cross some rising levels of y: the number of the level, and the x."""
    (x0, y0), (x1, y1) = np.concatenate(rings).T, np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]).T
    first, last = np.searchsorted(levels, np.minimum(y0, y1)), np.searchsorted(levels, np.maximum(y0, y1))
    edge = np.repeat(np.arange(len(first)), last - first)
    level = np.arange(len(edge)) + (last - np.cumsum(last - first))[edge]
    return level, x0[edge] + (levels[level] - y0[edge]) / (y1 - y0)[edge] * (x1 - x0)[edge]


def _cross_products(ring: Floats) -> Floats:
    """Return twice the signed area between the first corner and each edge."""
    x, y = (ring - ring[0]).T
    return np.asarray(x[:-1] * y[1:] - x[1:] * y[:-1])


def _inner_point(rings: Sequence[Floats]) -> Floats:
    """Return the centroid or, if that is on land, the middle of the widest stretch of water at its latitude."""
    outer, areas = rings[0], _cross_products(rings[0])
    if not areas.sum():
        return np.asarray(outer.mean(axis=0))
    x, y = areas @ (outer[0] + outer[:-1] + outer[1:]) / (3 * areas.sum())
    spans = np.sort(_crossings(rings, np.array([y]))[1]).reshape(-1, 2)
    if len(spans) and not ((spans[:, 0] <= x) & (x <= spans[:, 1])).any():
        x = spans[np.diff(spans).argmax()].mean()
    return np.array([x, y])


def from_wkb(wkb: bytes | None) -> Shape:
    """Read well-known binary, leaving out any height or measure."""
    shape = Shape()
    if wkb:
        _read_wkb(wkb, 0, shape)
    return shape


def _read_wkb(wkb: bytes, at: int, shape: Shape) -> int:
    """Add the geometry that starts `at` a byte to a shape, and return where it ends."""
    order = "<" if wkb[at] else ">"
    at += 1

    def count() -> int:
        nonlocal at
        at += 4
        return int(struct.unpack_from(f"{order}I", wkb, at - 4)[0])

    def points(length: int) -> Floats:
        nonlocal at
        numbers = np.frombuffer(wkb, f"{order}f8", length * dimensions, at)
        at += numbers.nbytes
        return numbers.reshape(-1, dimensions)[:, :2]

    # ISO adds 1000 for a height, 2000 for a measure and 3000 for both. The older form sets the top bit for a height.
    has_height, code = divmod(count(), 1 << 31)
    extras, kind = divmod(code, 1000)
    dimensions = 2 + has_height + extras.bit_count()
    if kind in (POINT, LINE):
        shape.add_path(points(1 if kind == POINT else count()))
    elif kind == POLYGON:
        shape.add_polygon([points(count()) for _ in range(count())])
    elif kind in COLLECTIONS:
        for _ in range(count()):
            at = _read_wkb(wkb, at, shape)
    else:
        raise ValueError("it has curves or surfaces, and not plain points, lines or polygons")
    return at
