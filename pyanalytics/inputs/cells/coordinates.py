"""Turn coordinates into longitude and latitude, and measure between those."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats.geojson import DEGREES
from pyanalytics.inputs.formats.shapes import Shape
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Floats, Indices, Mask

EARTH_KM = 6371.0088
# Degrees of latitude by which a position may miss the area that its system is meant for before it is refused.
REFUSED_BEYOND_DEGREES = 10
# A state's data often stretches one zone a little, so the warning allows a quarter of the zone's width, within these.
MARGIN_DEGREES = (0.5, 2.0)


def on_sphere(degrees: Floats) -> Floats:
    """Turn rows of longitude and latitude into points in space, in kilometres."""
    longitude, latitude = np.radians(degrees).T
    across = np.cos(latitude)
    unit = np.column_stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])
    return np.asarray(EARTH_KM * unit)


def over_ground(chords: Floats) -> Floats:
    """Turn straight distances between points `on_sphere` into kilometres along the surface."""
    return np.asarray(2 * EARTH_KM * np.arcsin(np.minimum(chords / (2 * EARTH_KM), 1)))


def to_degrees(table: TextTable, points: Floats, rows: Indices, crs: str, is_own: bool = False) -> Floats:
    """Convert x and y, which come from some `rows`. The system is `--crs`, unless it `is_own` to the layer."""
    import pyproj

    try:
        system = pyproj.CRS.from_user_input(crs)
        transformer = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
    except pyproj.exceptions.ProjError:
        origin = table.file if is_own else "--crs"
        raise InputError(f"{origin}: {quoted(crs)} is not a known coordinate system, such as EPSG:26915.") from None
    # pyproj takes an array of one for a number, so it is given the points twice.
    degrees = np.column_stack(transformer.transform(*(np.tile(points, (2, 1)) if len(points) == 1 else points).T))
    degrees = degrees[: len(points)]
    is_impossible, is_outside = _out_of_area(degrees, system)
    if system.is_projected and _are_degrees(points).all():
        is_outside[:] = True
    if (is_wrong := is_impossible if is_impossible.any() else is_outside).any():
        at, count = int(is_wrong.argmax()), len(np.unique(rows[is_wrong]))
        place = f"x {points[at, 0]:.10g}, y {points[at, 1]:.10g}"
        name = crs if len(crs) < 30 else system.name
        check = f"{'its coordinate system' if is_own else '--crs'}, the units, and that x and y are not swapped"
        if is_impossible.any():
            raise InputError(
                f"{table.where(rows[at])}: {place} lies far outside {name} ({count:,} like it). Check {check}."
            )
        message = f"{place} lies outside the area that {name} is meant for; check {check}"
        table.note("outside_crs", message, rows[at], count, warn=True)
    return degrees


def _are_degrees(points: Floats) -> Mask:
    return np.asarray((np.abs(points) <= (360, 90)).all(axis=1))


def _out_of_area(degrees: Floats, system: Any) -> tuple[Mask, Mask]:
    """Mark the positions that cannot be in a system, and those that lie outside its area of use."""
    import pyproj

    area = system.area_of_use
    if area is None and system.is_projected and (code := system.to_epsg()):
        area = pyproj.CRS.from_epsg(code).area_of_use
    west, south, east, north = area.bounds if area else (-180, -90, 180, 90)
    is_place = _are_degrees(degrees)
    longitude, latitude = np.where(is_place[:, None], degrees, 0).T
    width, height = (east - west) % 360 or 360, north - south
    # Measured from the middle, as an area may lie across the date line.
    across = np.abs((longitude - west - width / 2 + 180) % 360 - 180) - width / 2
    along = np.abs(latitude - south - height / 2) - height / 2
    is_outside = (across > np.clip(width / 4, *MARGIN_DEGREES)) | (along > np.clip(height / 4, *MARGIN_DEGREES))
    return ~is_place | (along > REFUSED_BEYOND_DEGREES), is_outside


def shapes_in_degrees(table: TextTable, shapes: Sequence[Shape], own_crs: str | None, crs: str | None) -> list[Shape]:
    """Convert the shape of each row from the layer's own system or, if it names none, from `crs`."""
    # A point at 0, 0 is how many programs write that there is no position.
    shapes = [Shape([path for path in shape.paths if path.any()], shape.polygons) for shape in shapes]
    parts = [(row, part) for row, shape in enumerate(shapes) for part in shape.parts()]
    if not parts:
        return shapes
    lengths = [len(part) for _, part in parts]
    points, rows = np.concatenate([part for _, part in parts]), np.repeat([row for row, _ in parts], lengths)
    if own_crs not in (None, DEGREES) and crs is not None:
        table.note("own_crs", "the layer's own coordinate system was used, and not --crs")
    if own_crs in (None, DEGREES) and _are_degrees(points).all():
        if own_crs is None:
            message = "the layer names no coordinate system, and was read as longitude and latitude; add its .prj"
            table.note("no_crs", message, warn=True)
        return shapes
    # GeoJSON is in degrees by default, but is often written in a projection with no word of it.
    own_crs = None if own_crs == DEGREES else own_crs
    if (system := own_crs or crs) is None:
        raise InputError(
            f"{table.file}: its coordinates are not longitude and latitude, and it names no coordinate system. "
            "Export it in EPSG:4326, add its .prj, or for sites and lists pass --crs."
        )
    moved = iter(np.split(to_degrees(table, points, rows, system, own_crs is not None), np.cumsum(lengths)))
    return [
        Shape([next(moved) for _ in shape.paths], [[next(moved) for _ in rings] for rings in shape.polygons])
        for shape in shapes
    ]
