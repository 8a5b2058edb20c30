"""A seeded, synthetic landscape of lakes and boat traffic, for the demo, the tests and the benchmark."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from pyanalytics.numerics.arrays import Floats, Indices, sum_by

SPECIES = {"zebra_mussel": 0.07, "starry_stonewort": 0.03}
REGION_NAMES = "Alder Birch Cedar Dogwood Elm Fir Hazel Juniper Larch Maple Oak Pine".split()  # noqa: SIM905
FIRST_WORDS = "Bass Bear Clear Crane Deer Eagle Fox Goose Heron Long Loon Moose Otter Perch Pike Round Sand Swan"
SECOND_WORDS = "Lake Pond Bay Water Reservoir Flowage"
# Each region is a cell of a grid, in degrees.
WEST, SOUTH, WIDTH, HEIGHT = -96.0, 44.0, 0.6, 0.42
# A list's first and last years, and how many lakes each species gains in a typical one.
FIRST_YEAR, LAST_YEAR = 2011, 2025
LISTINGS_A_YEAR = {"zebra_mussel": 4.0, "starry_stonewort": 1.5}
SHARE_SURVEYED = 0.1
SHIFTS: dict[str, list[Any]] = {
    "shift": ["Weekend days", "Weekday days", "Evenings"],
    "hours": [360, 720, 400],
    "share": [0.4, 0.35, 0.15],
}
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


def agency_records(made: Landscape, seed: int) -> dict[str, pa.Table]:
    """Invent what an agency keeps on a landscape: `listings` with years, a `survey`, `shifts`, and fuller `sites`.

    The sites' columns of species are made anew, to agree with the listings.
    """
    random, ids, acres = np.random.RandomState(seed), made.sites["site_id"], made.sites["size"].to_numpy()
    origin, destination = (pc.index_in(made.movements[end], ids).to_numpy() for end in ("origin", "destination"))
    boats, has_station = made.movements["boats"].to_numpy(), made.sites["has_station"].to_numpy()
    suitability = random.beta(3, 1.5, len(acres)).round(2)
    columns, listings = made.sites.to_pydict(), []
    for species, rate in LISTINGS_A_YEAR.items():
        years = _years_listed(random, (origin, destination, boats), np.sqrt(acres) * suitability, rate)
        columns[species] = (years > 0).astype(np.int64)
        listings += [
            {"species": species, "site_id": ids[at].as_py(), "year": years[at]} for at in np.flatnonzero(years)
        ]
    # Boats are counted, and some boaters asked where they came from, at the lakes that have a station.
    traffic = (sum_by(origin, boats, len(acres)) + sum_by(destination, boats, len(acres))) / 2
    asked = random.binomial(boats.astype(np.int64), SHARE_SURVEYED) * has_station[destination]
    survey = {"inspection_site": ids.take(destination.repeat(asked)), "last_site": ids.take(origin.repeat(asked))}
    columns |= {
        "ramps": 1 + (acres > 400) + (acres > 1500).astype(np.int64),
        "traffic": pa.array(traffic.round(), mask=has_station == 0),
        "suitability": suitability,
        "fishery_value": random.choice([1, 2, 10], len(acres), p=[0.6, 0.3, 0.1]),
    }
    return {
        "sites": pa.table(columns),
        "listings": pa.Table.from_pylist(listings),
        "survey": pa.table(survey),
        "shifts": pa.table(SHIFTS),
    }


def _years_listed(
    random: np.random.RandomState, trips: tuple[Indices, Indices, Floats], openness: Floats, yearly_rate: float
) -> Indices:
    """Spread a species to lakes that are open to it and get boats from listed ones. The year 0 means never."""
    origin, destination, boats = trips
    years = np.zeros(len(openness), dtype=np.int64)
    for year in range(FIRST_YEAR, LAST_YEAR + 1):
        arriving = sum_by(destination, boats * (years[origin] > 0), len(years))
        hazard = openness * (1 + arriving) * (years == 0)
        found = random.choice(len(years), 1 + random.poisson(yearly_rate - 1), replace=False, p=hazard / hazard.sum())
        years[found] = year
    return years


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
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)])
    ring = np.column_stack([np.interp(np.linspace(0, 4, 81), range(5), side) for side in square.T]) * (WIDTH, HEIGHT)

    def wavy(points: Floats) -> Floats:
        """Bend the grid by less than the margin around its lakes. Neighbours' borders bend alike."""
        phase = points @ [[7, 13], [17, 5]]
        return points + (0.025 * np.sin(phase) + 0.012 * np.sin(2.7 * phase)) * (WIDTH, HEIGHT)

    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [wavy(corner + ring).round(4).tolist()]},
        }
        for name, corner in zip(names, corners, strict=True)
    ]
    return {"type": "FeatureCollection", "features": features}
