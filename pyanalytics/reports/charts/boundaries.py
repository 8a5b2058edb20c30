"""Match outlines to the study's regions, and flatten them for drawing."""

import logging
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pyanalytics.errors import listed
from pyanalytics.inputs.cells.spelling import fold, place_key
from pyanalytics.inputs.sites.outlines import Outline
from pyanalytics.numerics.arrays import Floats, Mask

# Outlines are snapped to a grid of this many steps across the whole map, which keeps a detailed file small.
GRID_STEPS = 5000
# An outline that holds none of a region's sites is still its own within this many degrees, as for ports off a coast.
NEAR = 0.3
MOST_SITES_TESTED = 200
MISSING = "%s has no boundary for %s in the area of the study."
ASTRAY = "%s has boundaries for %s, but their sites lie elsewhere. Check those sites' regions."
AMBIGUOUS = (
    "%s is ambiguous: it has several outlines named %s, so none of them is drawn. Give the sites latitudes and "
    "longitudes (for x and y, refresh with --crs), or use a file of your own regions alone."
)

log = logging.getLogger("pyanalytics")


@dataclass(frozen=True, eq=False)
class Boundary:
    """An outline, and the `region` whose name it has, if any."""

    polygons: list[list[Floats]]
    properties: Mapping[str, Any]
    label: str
    region: str | None

    @cached_property
    def box(self) -> Floats:
        """The south-west and north-east corners."""
        points = np.concatenate([ring for rings in self.polygons for ring in rings])
        return np.array([points.min(axis=0), points.max(axis=0)])

    def distance(self, sites: Floats) -> float:
        """Say how far the typical site lies outside the box, in degrees."""
        return float(np.median(np.hypot(*(sites - sites.clip(*self.box)).T)))

    def holds(self, sites: Floats) -> Mask:
        """Say which sites are inside: those with an odd number of edges due east of them."""
        crossings = np.zeros(len(sites), dtype=np.int64)
        for ring in (ring for rings in self.polygons for ring in rings):
            (x1, y1), (x2, y2) = ring.T, np.roll(ring, -1, axis=0).T
            site, edge = np.nonzero((y1 > sites[:, 1:]) != (y2 > sites[:, 1:]))
            x = x1[edge] + (sites[site, 1] - y1[edge]) * (x2 - x1)[edge] / (y2 - y1)[edge]
            crossings += np.bincount(site[x > sites[site, 0]], minlength=len(sites))
        inside: Mask = crossings % 2 == 1
        return inside


def match_outlines(outlines: Sequence[Outline], positions: Mapping[str, Floats], file: str) -> list[Boundary]:
    """Return the outlines to draw: each region's own, after those that fill the gaps between them.

    `positions` has, for each region, a row of longitude and latitude for each of its sites that has them.
    """
    everywhere = np.concatenate([np.empty((0, 2)), *positions.values()])
    boundaries = _named(outlines, list(positions), float(everywhere[:, 0].mean()) if len(everywhere) else None)
    namesakes = defaultdict(list)
    for boundary in boundaries:
        namesakes[boundary.region].append(boundary)

    matched, faults = [], defaultdict(list)
    for region, sites in positions.items():
        own, fault = _own(namesakes[region], sites, everywhere)
        matched += own
        faults[fault].append(region)
    for fault in filter(None, faults):
        log.warning(fault, file, listed(faults[fault], 20))
    return [*_between(namesakes[None], matched), *matched] if matched else []


def _own(namesakes: list[Boundary], sites: Floats, everywhere: Floats) -> tuple[list[Boundary], str | None]:
    """Pick a region's outlines among those of its name, and say what to warn of."""
    if len(sites) and (holding := _holding(namesakes, sites)):
        return holding, None
    if len(everywhere) and (len(sites) or len(namesakes) > 1):
        low, high = everywhere.min(axis=0), everywhere.max(axis=0)
        namesakes = [each for each in namesakes if (each.box[1] >= low).all() and (each.box[0] <= high).all()]
    if len(namesakes) != 1:
        return [], AMBIGUOUS if namesakes else MISSING
    return namesakes, ASTRAY if len(sites) else None


def _named(outlines: Sequence[Outline], regions: Sequence[str], longitude: float | None) -> list[Boundary]:
    """Name each outline by the property that matches most regions, and count its longitudes as the sites do."""
    exact, loose = {fold(name): name for name in regions}, {place_key(name): name for name in regions}

    def region_of(name: str) -> str | None:
        return exact.get(fold(name)) or loose.get(place_key(name))

    def turned(ring: Floats) -> Floats:
        return ring if longitude is None else ring + np.round((longitude - ring[:1, :1]) / 360) * [360, 0]

    keys = sorted({key for outline in outlines for key in outline.properties}) or [""]
    columns = ([str(outline.properties.get(key, "")) for outline in outlines] for key in keys)
    names = max(columns, key=lambda names: len(set(map(region_of, set(names))) - {None}))
    return [
        Boundary([list(map(turned, rings)) for rings in outline.polygons], outline.properties, name, region_of(name))
        for outline, name in zip(outlines, names, strict=True)
    ]


def _holding(namesakes: list[Boundary], sites: Floats) -> list[Boundary]:
    """Pick the outlines that hold a region's sites, or else the nearest one."""
    sites = sites[:: 1 + len(sites) // MOST_SITES_TESTED]
    own, held = [], np.zeros(len(sites), dtype=bool)
    # Smallest first, so that a county is taken and not the state of the same name around it.
    for boundary in sorted(namesakes, key=lambda boundary: float(np.ptp(boundary.box, axis=0).prod())):
        inside = boundary.holds(sites)
        if inside.any() and not (inside & held).any():
            own.append(boundary)
            held |= inside
    near = [boundary for boundary in namesakes if boundary.distance(sites) <= NEAR]
    return own or sorted(near, key=lambda boundary: boundary.distance(sites))[:1]


def _between(others: list[Boundary], matched: list[Boundary]) -> list[Boundary]:
    """Keep the outlines within the study's extent that agree with whatever the regions' share, such as their state."""
    corners = np.concatenate([boundary.box for boundary in matched])
    margin = np.ptp(corners, axis=0) / 20
    low, high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
    shared = {k: v for k, v in matched[0].properties.items() if all(each.properties.get(k) == v for each in matched)}
    alike = (each for each in others if all(each.properties.get(key) == value for key, value in shared.items()))
    return [each for each in alike if (each.box[0] >= low).all() and (each.box[1] <= high).all()]


def middle_latitude(boundaries: Sequence[Boundary]) -> float:
    return float(np.mean([boundary.box[:, 1] for boundary in boundaries])) if boundaries else 0.0


def to_features(boundaries: Sequence[Boundary], stretch: float) -> list[dict[str, Any]]:
    """Write boundaries as GeoJSON, with the `part` of the study that each is."""
    if not boundaries:
        return []
    step = float(np.ptp(np.concatenate([each.box for each in boundaries]), axis=0).max()) / GRID_STEPS or 1.0
    return [
        {
            "type": "Feature",
            "region": each.region,
            "part": f"region:{each.region or ''}",
            "label": each.region or each.label,
            "middle": (each.box.mean(axis=0) * (stretch, 1)).round(4).tolist(),
            "geometry": {
                "type": "MultiPolygon",
                "coordinates": [[_flatten(ring, step, stretch) for ring in rings] for rings in each.polygons],
            },
        }
        for each in boundaries
    ]


def _flatten(ring: Floats, step: float, stretch: float) -> Any:
    moves = np.diff((ring / step).round(), axis=0, prepend=np.nan).any(axis=1)
    return (ring[moves if moves.sum() >= 4 else slice(None)] * (stretch, 1)).round(4).tolist()
