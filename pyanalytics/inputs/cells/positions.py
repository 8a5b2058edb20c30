"""Find where each row of a table is: from a layer's shapes, from degrees, or from x and y."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyanalytics.inputs.cells import coordinates, values
from pyanalytics.inputs.formats.shapes import Shape
from pyanalytics.inputs.formats.table import TextTable, header_key
from pyanalytics.inputs.headers import DEGREES, POSITION
from pyanalytics.inputs.report import Report
from pyanalytics.numerics.arrays import Floats, Indices

IN_DEGREES, PROJECTED = ("longitude", "latitude"), ("x", "y")
RANGES = {"latitude": (-90.0, 90.0), "longitude": (-180.0, 360.0)}
# A position is far from the others if it is twice as far from their middle as any of them, and this much farther.
FAR_KM = 300


@dataclass(frozen=True)
class Positions:
    """For each row, `degrees` holds longitude and latitude and `projected` holds x and y, or NaN.

    If they come from a layer, `shapes` holds each row's, in degrees.
    """

    degrees: Floats
    projected: Floats
    shapes: Sequence[Shape] = ()


def position_columns(
    table: TextTable, found: Mapping[str, int], mapped: Mapping[str, str], are_needed: bool = False
) -> dict[str, int]:
    """Keep those of the `found` columns that give positions. A layer's shapes go before any that are not mapped."""
    if _has_shapes(table) and not mapped.keys() & POSITION.keys():
        return {}
    kept: dict[str, int] = {}
    for pair in (PROJECTED, IN_DEGREES[::-1]):
        given = {name: found[name] for name in pair if name in found}
        if len(given) == 1:
            lone = table.headers[next(iter(given.values()))]
            table.note("lone_coordinate", f'column "{lone}" was not read: it needs both {pair[0]} and {pair[1]}')
        elif pair == PROJECTED or are_needed or given.keys() & mapped.keys() or _may_be_degrees(table, given):
            kept |= given
    return kept


def read_positions(table: TextTable, columns: Mapping[str, int], crs: str | None, kind: str) -> Positions:
    """Read the `position_columns` of a kind of file or, with none, its shapes."""
    projected, problems = _pair(table, columns, PROJECTED), len(table.report.problems)
    if not columns and table.geometry is not None:
        own = [table.geometry.shapes[line - 1] for line in table.lines.tolist()]
        shapes = coordinates.shapes_in_degrees(table, own, table.geometry.crs, crs)
        return Positions(np.array([shape.centre() for shape in shapes]).reshape(-1, 2).round(7), projected, shapes)
    degrees = _pair(table, columns, IN_DEGREES)
    if len(table.report.problems) > problems and np.isnan(degrees).all():
        table.report.problems.append(
            f"{table.file}: if those are metres or feet, map them to x and y under [columns.{kind}] in study.toml, "
            "and name their projection with --crs."
        )
    rows = np.flatnonzero(np.isnan(degrees).any(axis=1) & ~np.isnan(projected).any(axis=1))
    if crs is not None and len(rows):
        with table.report.collecting():
            degrees[rows] = coordinates.to_degrees(table, projected[rows], rows, crs).round(7)
    return Positions(degrees, projected)


def warn_of_outliers(table: TextTable, positions: Positions) -> None:
    """Warn of positions far from all the others, as one is whose sign was lost or whose columns were swapped."""
    in_degrees = not np.isnan(positions.degrees).all()
    given = positions.degrees if in_degrees else positions.projected
    rows = np.flatnonzero(~np.isnan(given).any(axis=1))
    # With no system named, x and y are taken for metres.
    for row in rows[_outliers(coordinates.on_sphere(given[rows]) if in_degrees else given[rows] / 1000)].tolist():
        x, y = given[row]
        place = f"latitude {y:.7g}, longitude {x:.7g}" if in_degrees else f"x {x:.10g}, y {y:.10g}"
        message = f"{place} is far from the other sites; check its signs and digits, and that the two are not swapped"
        table.note("far_position", message, row, 1, warn=True)


def _outliers(points: Floats) -> Indices:
    """Find the minority of points, in kilometres, that lie beyond a wide gap around all the others."""
    if len(points) < 3:
        return np.zeros(0, dtype=np.int64)
    distances = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    outer = np.sort(distances)[len(points) // 2 :]
    gaps = np.flatnonzero(outer[1:] > np.maximum(2 * outer[:-1], outer[:-1] + FAR_KM))
    return np.flatnonzero(distances > (outer[gaps[0]] if len(gaps) else np.inf))


def _has_shapes(table: TextTable) -> bool:
    return table.geometry is not None and any(shape.paths or shape.polygons for shape in table.geometry.shapes)


def _may_be_degrees(table: TextTable, columns: Mapping[str, int]) -> bool:
    if all(header_key(table.headers[column]) in DEGREES for column in columns.values()):
        return True
    trial = replace(table, report=Report())
    _pair(trial, columns, IN_DEGREES)
    if trial.report.problems:
        names = " and ".join(table.headers[column] for column in columns.values())
        message = f"{names} were not read, as they are not all degrees; correct them, or map them to x and y"
        table.note("not_degrees", message, warn=True)
    return not trial.report.problems


def _pair(table: TextTable, columns: Mapping[str, int], names: tuple[str, str]) -> Floats:
    pair = np.full((len(table), 2), np.nan)
    if names[0] in columns:
        for axis, name in enumerate(names):
            low, high = RANGES.get(name, (-values.LARGEST, values.LARGEST))
            pair[:, axis] = values.numbers(table, columns[name], low=low, high=high)
    if (is_zero := (pair == 0).all(axis=1)).any():
        table.note("zero_position", "0, 0 was read as no position", int(is_zero.argmax()), is_zero.sum())
        pair[is_zero] = np.nan
    return pair
