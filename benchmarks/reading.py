"""Reading large synthetic files with `check`: against an earlier release, and sightings against the clock."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from benchmarks.installing import FIRST_RELEASE, install_release
from benchmarks.measuring import Line, median_faster, run_command

SITES, MANY_SITES, ROUTES, SIGHTINGS = 20_000, 200_000, 1_800_000, 100_000
RUNS = 5
SIGHTING_SECONDS = 10


def against_release(folder: Path) -> Iterator[Line]:
    release, files = install_release(folder, FIRST_RELEASE), _write(folder / "reading")
    for work, sites, movements in (
        ("Read 1.8 million routes from CSV", "sites.csv", "routes.csv"),
        ("The same from Parquet", "sites.csv", "routes.parquet"),
        ("Read a survey of 1.8 million boats", "sites.csv", "survey.csv"),
        ("Read 200,000 sites", "many_sites.csv", "one_route.csv"),
    ):
        asked = ["check", f"--sites={files / sites}", f"--movements={files / movements}"]
        runs = [(run_command(*asked).seconds, run_command(*asked, package=release).seconds) for _ in range(RUNS)]
        yield median_faster(work, runs, 1)

    inputs = {"sites": "sites.csv", "movements": "one_route.csv", "infestations": "sightings.csv"}
    seconds = run_command("check", "--match-within=2", *(f"--{k}={files / name}" for k, name in inputs.items())).seconds
    work, target = "Match 100,000 sightings to 20,000 sites", f"under {SIGHTING_SECONDS} s"
    yield Line(work, f"{seconds:.2f} s", "", "", target, seconds < SIGHTING_SECONDS)


def _write(folder: Path) -> Path:
    chance = np.random.default_rng(0)

    def positions(count: int) -> dict[str, pa.Array]:
        latitude, longitude = chance.uniform((44, -97), (49, -90), (count, 2)).round(5).T
        return {"latitude": pa.array(latitude), "longitude": pa.array(longitude)}

    ids = pa.array([f"L{number:06}" for number in range(MANY_SITES)])
    described = {
        "site_id": ids,
        "name": [f"Lake {number}" for number in range(MANY_SITES)],
        "region": [f"Region {number % 80}" for number in range(MANY_SITES)],
        "size": chance.lognormal(4, 1, MANY_SITES).round(1),
        "infested": chance.random(MANY_SITES) < 0.05,
        "ramps": chance.poisson(1, MANY_SITES),
    }
    sites = pa.table(described | positions(MANY_SITES))
    origins, destinations = map(ids.take, np.divmod(chance.choice(SITES**2, ROUTES, replace=False), SITES))
    routes = pa.table({"origin": origins, "destination": destinations, "boats": chance.geometric(0.2, ROUTES)})
    tables = {
        "sites": sites[:SITES],
        "many_sites": sites,
        "routes": routes,
        "one_route": routes[:1],
        "survey": pa.table({"inspection_site": destinations, "last_site": origins}),
        "sightings": pa.table({"species": ["snail"] * SIGHTINGS} | positions(SIGHTINGS)),
    }
    folder.mkdir()
    for name, table in tables.items():
        pyarrow.csv.write_csv(table, folder / f"{name}.csv", pyarrow.csv.WriteOptions(quoting_style="none"))
    pyarrow.parquet.write_table(routes, folder / "routes.parquet")
    return folder
