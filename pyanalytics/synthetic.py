"""A seeded, synthetic landscape of lakes and boat traffic, for the demo, the tests and the benchmark."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from pyanalytics.arrays import Floats, Indices

SPECIES = {"zebra_mussel": 0.07, "starry_stonewort": 0.03}
REGION_NAMES = "Alder Birch Cedar Dogwood Elm Fir Hazel Juniper Larch Maple Oak Pine".split()  # noqa: SIM905
FIRST_WORDS = "Bass Bear Clear Crane Deer Eagle Fox Goose Heron Long Loon Moose Otter Perch Pike Round Sand Swan"
SECOND_WORDS = "Lake Pond Bay Water Reservoir Flowage"
# Each region is a cell of a grid, in degrees.
WEST, SOUTH, WIDTH, HEIGHT = -96.0, 44.0, 0.6, 0.42
KILOMETRES_PER_DEGREE = np.array([77.0, 111.0])


@dataclass(frozen=True)
class Landscape:
    sites: pa.Table
    movements: pa.Table
    boundaries: dict[str, Any]

    def write(self, folder: Path) -> None:
        """Write sites.csv and movements.csv."""
        folder.mkdir(parents=True, exist_ok=True)
        pyarrow.csv.write_csv(self.sites, folder / "sites.csv")
        pyarrow.csv.write_csv(self.movements, folder / "movements.csv")


def landscape(region_sizes: list[int], routes_per_site: float, seed: int, infested: float = 1.0) -> Landscape:
    """Scatter lakes over a grid of regions, and send boats between them by a gravity model.

    Lake sizes, and so traffic, are heavy-tailed. `infested` scales the share of lakes that each species has.
    """
    # Unlike Generator's, RandomState's streams are frozen, so a seed gives the same lakes in every NumPy.
    random = np.random.RandomState(seed)
    regions = len(region_sizes)
    names = [REGION_NAMES[r % 12] + (f" {r // 12 + 1}" if r >= 12 else "") for r in range(regions)]
    across = int(np.ceil(np.sqrt(regions)))
    corners = np.array([(WEST + WIDTH * (r % across), SOUTH + HEIGHT * (r // across)) for r in range(regions)])
    region = np.repeat(np.arange(regions), region_sizes)
    count = len(region)
    place = corners[region] + random.uniform(0.04, 0.96, (count, 2)) * (WIDTH, HEIGHT)
    acres = np.ceil(10 + random.lognormal(4.5, 1.5, count))
    ids = pa.array([f"L{site + 1:05d}" for site in range(count)])
    words = zip(random.choice(FIRST_WORDS.split(), count), random.choice(SECOND_WORDS.split(), count), strict=True)

    def busy_sites(share: float) -> Indices:
        """Pick a share of the sites, favouring the large ones."""
        merit = acres * random.lognormal(0, 1.2, count)
        return (merit > np.quantile(merit, 1 - share)).astype(np.int64)

    sites = pa.table(
        {
            "site_id": ids,
            "name": [f"{first} {second}" for first, second in words],
            "region": [names[r] for r in region],
            "size": acres,
            "latitude": place[:, 1].round(4),
            "longitude": place[:, 0].round(4),
            "has_station": busy_sites(0.1),
            "cost": 8000 + 1500 * random.poisson(np.sqrt(acres) / 10),
            **{species: busy_sites(share * infested) for species, share in SPECIES.items()},
        }
    )
    origin, destination, boats = _traffic(random, place * KILOMETRES_PER_DEGREE, acres, routes_per_site)
    movements = pa.table({"origin": ids.take(origin), "destination": ids.take(destination), "boats": boats})
    return Landscape(sites, movements, _boundaries(names, corners))


def _traffic(
    random: np.random.RandomState, kilometres: Floats, acres: Floats, routes_per_site: float
) -> tuple[Indices, Indices, Floats]:
    """Draw each lake's routes to those that are large and near, and boats for each route."""
    pull = acres**0.7
    routes = np.clip((pull / pull.mean() * routes_per_site).round(), 1, len(acres) // 2 + 1).astype(np.int64)
    origins, destinations, boats = [], [], []
    for site, wanted in enumerate(routes):
        attraction = pull / (8 + np.hypot(*(kilometres - kilometres[site]).T)) ** 2
        # The lowest of these waiting times are a weighted sample without replacement.
        waits = random.standard_exponential(len(acres)) / attraction
        chosen = np.sort(np.argpartition(waits, wanted - 1)[:wanted])
        origins.append(np.full(wanted, site))
        destinations.append(chosen)
        boats.append(np.ceil(4 * pull[site] * attraction[chosen] / attraction.sum() * random.lognormal(1, 1, wanted)))
    return np.concatenate(origins), np.concatenate(destinations), np.concatenate(boats)


def _boundaries(names: list[str], corners: Floats) -> dict[str, Any]:
    ring = np.array([(0, 0), (WIDTH, 0), (WIDTH, HEIGHT), (0, HEIGHT), (0, 0)])
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [(corner + ring).round(4).tolist()]},
        }
        for name, corner in zip(names, corners, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}
