"""Read GeoJSON and TopoJSON. They are plain JSON, so they need no GDAL, and nothing that they link to is opened."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.columns import Number
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.shapes import Geometry, Shape
from pyanalytics.inputs.formats.table import TextTable, gather
from pyanalytics.numerics.arrays import Floats

DEGREES = "OGC:CRS84"
EPSG_CODE = re.compile(r"EPSG(?:[:/][\d.]*)?[:/](\d+)$", re.IGNORECASE)
MALFORMED = (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError, OverflowError)


def is_json(data: bytes) -> bool:
    return re.match(rb'\s*\{\s*"', data) is not None


def read_geojson(data: bytes, opening: Opening) -> TextTable:
    file = opening.file
    limits.enforce(file, len(data), limits.JSON_BYTES, "bytes of JSON")
    try:
        document = json.loads(data)
        features = list(_topology(document, file) if document["type"] == "Topology" else _features(document))
        rows = [_properties(feature) for feature, _ in features]
        headers = tuple(dict.fromkeys(name for row in rows for name in row)) or ("",)
        limits.enforce_shape(file, len(rows), len(headers))
        cells = ([_text(row.get(name)) for name in headers] for row in rows)
        columns, lines = gather(file, enumerate(cells, start=1), len(headers))
        geometry = Geometry([shape for _, shape in features], _crs(document, file))
        "".join(headers).encode()
    except MALFORMED:
        raise InputError(f"{file}: this is not GeoJSON or TopoJSON that can be read. Export it again.") from None
    if document.get("exceededTransferLimit") or _properties(document).get("exceededTransferLimit"):
        message = "the server that wrote this file says that it left features out; download the whole layer"
        opening.note("cut_short", message, warn=True)
    return TextTable(file, headers, columns, lines, "layer", opening.report, geometry=geometry)


def _crs(document: dict[str, Any], file: str) -> str:
    """Return the coordinate system of older GeoJSON. Only a code is taken, as other text could be a path."""
    name = str(document["crs"]["properties"].get("name")) if document.get("crs") else DEGREES
    if code := EPSG_CODE.search(name):
        return f"EPSG:{code[1]}"
    if name.upper().endswith(("CRS84", "CRS83")):
        return DEGREES
    raise InputError(f"{file}: its coordinate system is not given by an EPSG code. Export it in EPSG:4326.")


def _properties(feature: dict[str, Any]) -> dict[str, Any]:
    given = dict(feature.get("properties") or {})
    return given | {"id": feature["id"]} if "id" in feature and "id" not in map(str.lower, given) else given


def _text(value: object) -> str:
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    if value is None or value != value:
        return ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return Number(repr(value).removesuffix(".0"))


def _features(document: dict[str, Any]) -> Iterator[tuple[dict[str, Any], Shape]]:
    for feature in document["features"] if document["type"] == "FeatureCollection" else [document]:
        yield feature, _shape(feature["geometry"], "coordinates", _positions, _positions)


def _topology(document: dict[str, Any], file: str) -> Iterator[tuple[dict[str, Any], Shape]]:
    transform = document.get("transform")

    def placed(steps: list[list[float]]) -> Floats:
        # A quantised arc holds steps from one point to the next.
        points = _positions(steps)
        return points.cumsum(axis=0) * transform["scale"] + transform["translate"] if transform else points

    arcs, size = list(map(placed, document["arcs"])), 0

    def line(numbers: list[int]) -> Floats:
        nonlocal size
        parts = [arcs[number] if number >= 0 else arcs[~number][::-1] for number in numbers]
        size += sum(part.nbytes for part in parts)
        limits.enforce(file, size, limits.UNPACKED_BYTES, "bytes unpacked")
        return np.concatenate(parts)

    for layer in document["objects"].values():
        for geometry in layer.get("geometries", [layer]):
            yield geometry, _shape(geometry, "arcs", placed, line)


def _positions(points: list[list[float]]) -> Floats:
    return np.array([(point[0], point[1]) for point in points if point], dtype=float).reshape(-1, 2)


def _shape(geometry: Any, field: str, points: Callable[[Any], Floats], line: Callable[[Any], Floats]) -> Shape:
    """Read a geometry whose lines stand in `field`, with the functions that give coordinates."""
    shape, waiting = Shape(), [geometry] if geometry else []
    for part in waiting:
        kind = (part["type"] or "").removeprefix("Multi")
        waiting += part.get("geometries", [])
        if kind in ("Point", "LineString", "Polygon"):
            given = part["coordinates" if kind == "Point" else field]
            for each in [given] if kind == part["type"] else given:
                if kind == "Polygon":
                    shape.add_polygon(list(map(line, each)))
                else:
                    shape.add_path(points([each]) if kind == "Point" else line(each))
    return shape
