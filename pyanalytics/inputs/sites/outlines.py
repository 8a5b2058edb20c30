"""Read regions' outlines from a layer of any format."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyanalytics.errors import InputError
from pyanalytics.inputs.cells.coordinates import shapes_in_degrees
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.report import log_notes
from pyanalytics.numerics.arrays import Floats


@dataclass(frozen=True)
class Outline:
    """Polygons, each a list of rings in longitude and latitude, and the properties that came with them, as text."""

    polygons: list[list[Floats]]
    properties: dict[str, Any]


def read_outlines(path: Path) -> list[Outline]:
    reader = Reader()
    table = reader.read(path, lambda headers: any("Polygon" in header for header in headers))
    if table.geometry is None or not any(shape.polygons for shape in table.geometry.shapes):
        raise InputError(f"{path}: this is not GeoJSON, TopoJSON, a GeoPackage or a shapefile that holds polygons.")
    shapes = shapes_in_degrees(table, table.geometry.shapes, table.geometry.crs, None)
    log_notes(reader.report.to_arrow())
    rows = zip(*(column.to_pylist() for column in table.columns), strict=True)
    return [
        Outline(shape.polygons, {header: cell for header, cell in zip(table.headers, row, strict=True) if cell})
        for shape, row in zip(shapes, rows, strict=True)
        if shape.polygons
    ]
