"""Do the advised surveys give better plans than as many at the largest unsurveyed sites? A paired trial.

    python -m benchmarks.survey_advice [FOLDER ...] [--draws 100] [--seed 0]

A real network is hidden, and 15% of its sites get a simulated survey, the busier ones more likely. Six invented species
each infest 15% of the sites. Each rule then adds five surveys, and the network is estimated again. A rule's score is
what greedy plans of 3, 5 and 10 stations inspect on the real network, as a share of what its own greedy plans do.
Both rules get the same answers at a site that both pick. Without sizes, the largest are those estimated busiest.
"""

import argparse
import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import duckdb
import numpy as np
import pyarrow as pa

from benchmarks.data import SHARED
from dbt_like_models.estimate import station_chances
from pyanalytics.gravity import estimate
from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.evidence import SIZE, Evidence
from pyanalytics.gravity.network import build_network
from pyanalytics.gravity.places import Places
from pyanalytics.gravity.plausible import greedy_steps
from pyanalytics.numerics.arrays import Floats, Indices, Mask

ROOT = Path(__file__).parents[1]
NETWORKS = [SHARED / "data" / name for name in ("kansas", "leeds", "great_lakes")]
SHARE, BOATERS, SPECIES, FURTHER, STATIONS = 0.15, 200, 6, 5, (3, 5, 10)
ADVISED = "select site_id from survey_priorities group by all order by stable_sum(boats_in_doubt) desc, site_id"


@dataclass(frozen=True)
class World:
    """`boats` is the real network, with a row for each origin."""

    places: Places
    log_size: Floats
    boats: Floats


@dataclass(frozen=True)
class Fit:
    """An estimated network. The other arrays have an entry for each site."""

    boats: Floats
    answers: Floats
    log_sd: Floats
    concentration: float


def read_world(folder: Path, database: duckdb.DuckDBPyConnection) -> World:
    names = ("ports.csv", "voyages.csv") if (folder / "ports.csv").exists() else ("sites.csv", "movements.csv")
    sites, trips = (database.read_csv(str(folder / name)) for name in names)
    known = sites.select("*, on_the_globe(latitude, longitude) as point").order("site_id").fetchnumpy()
    moved, boats = trips.filter("origin <> destination").fetchnumpy(), np.zeros((len(sites), len(sites)))
    origin, destination = (np.searchsorted(known["site_id"], moved[end]) for end in ("origin", "destination"))
    np.add.at(boats, (origin, destination), moved["boats"])
    log_size = np.log(known.get("size", np.ones(len(boats))))
    return World(Places(np.stack(list(known["point"])), np.zeros(len(boats))), log_size - np.median(log_size), boats)


def traffic_of(boats: Floats) -> Floats:
    return np.asarray((boats.sum(axis=0) + boats.sum(axis=1)) / 2)


def survey(world: World, boaters: Floats, random: np.random.Generator) -> Floats:
    """Ask `boaters` at every site where they were and where they go. Return [question, site asked at, site named]."""
    asked, sides = np.ceil(np.minimum(boaters, traffic_of(world.boats))), np.array([world.boats.T, world.boats])
    totals = sides.sum(axis=2)
    return random.multinomial((asked * (totals > 0)).astype(int), sides / totals.clip(1e-9)[..., None]).astype(float)


def fit(world: World, heard: Floats, is_counted: bool) -> Fit:
    arrivals, departures, answers = heard[0].T, heard[1], heard.sum(axis=(0, 2))
    origin, destination = pairs = np.nonzero(arrivals + departures)
    known = np.where((answers > 0) & is_counted, traffic_of(world.boats), np.nan)
    told = Answers(origin, destination, arrivals[pairs], departures[pairs])
    evidence = Evidence(world.places, {SIZE: world.log_size}, told, known)
    # Cross-validation would take most of the time, and moves no boat.
    with mock.patch.multiple(estimate, predict_held_out=lambda *_: [], check_traffic=lambda *_: []):
        found = estimate.estimate(evidence)
    network, boats = build_network(evidence, found.model), np.zeros_like(world.boats)
    boats[network.origin, network.destination] = network.boats
    return Fit(boats, answers, found.log_traffic_sd, found.model.concentration)


def chances(fitted: Fit, infested: Mask) -> pa.Table:
    """Run the model `station_chances` for each species, a row of `infested`."""
    traffic, tables = traffic_of(fitted.boats), []
    concentration = (fitted.concentration + fitted.answers / 2) / traffic.clip(1e-9)
    sites = {"site_id": np.arange(len(traffic)), "log_sd": fitted.log_sd, "concentration": concentration}
    for species, is_infested in enumerate(infested):
        origin, destination = pairs = np.nonzero(fitted.boats * np.outer(is_infested, ~is_infested))
        trips = {"origin": origin, "destination": destination, "boats": fitted.boats[pairs]}
        table = station_chances.run(sites, trips, list(range(1, 21)), seed=0)
        tables.append(table.append_column("species", [[species] * len(table)]))
    return pa.concat_tables(tables)


def advised(fitted: Fit, chosen: pa.Table, species: int, database: duckdb.DuckDBPyConnection) -> Indices:
    """Run the model `survey_priorities` for the first few species, and add theirs up as a plan for them all does."""
    sites = {"site_id": np.arange(len(fitted.boats)), "traffic": traffic_of(fitted.boats), "answers": fitted.answers}
    database.register("estimated_traffic", pa.table(sites))
    database.from_arrow(chosen).filter(f"species < {species}").select("*, '' as region").to_view("station_chances")
    database.sql((ROOT / "dbt_like_models/estimate/survey_priorities.sql").read_text()).to_view("survey_priorities")
    return np.array(database.sql(ADVISED).fetchall(), dtype=np.int64).ravel()[:FURTHER]


def score(world: World, fitted: Fit, infested: Mask) -> float:
    shares = []
    for is_infested in infested:
        origin, destination = pairs = np.nonzero(np.outer(is_infested, ~is_infested))
        networks = np.array([fitted.boats[pairs], world.boats[pairs]])
        steps = greedy_steps(len(is_infested), origin, destination, networks, max(STATIONS))
        for stations in STATIONS:
            ours, best = (np.minimum(steps[:, origin], steps[:, destination]) <= stations) @ networks[1]
            shares.append(ours / best)
    return float(np.mean(shares))


def draw(world: World, random: np.random.Generator, database: duckdb.DuckDBPyConnection) -> Iterator[list[float]]:
    """Yield the scores with no further survey, the largest sites and the advice, for each row of the report."""
    sites, weights = len(world.boats), traffic_of(world.boats) ** 0.5
    is_first = np.isin(np.arange(sites), random.choice(sites, round(SHARE * sites), False, weights / weights.sum()))
    first = survey(world, BOATERS * random.lognormal(size=sites) * is_first, random)
    further, infested = survey(world, np.full(sites, BOATERS), random), random.random((SPECIES, sites)) < SHARE

    def with_surveys(at: Indices, is_counted: bool) -> Fit:
        return fit(world, first + further * np.isin(np.arange(sites), at)[:, None], is_counted)

    for is_counted in (False, True):
        before = fit(world, first, is_counted)
        size = np.exp(world.log_size) if world.log_size.any() else traffic_of(before.boats)
        largest, chosen = with_surveys(np.argsort(-size * ~is_first)[:FURTHER], is_counted), chances(before, infested)
        for species in (1, SPECIES):
            ours = with_surveys(advised(before, chosen, species, database), is_counted)
            yield [score(world, fitted, infested[:species]) for fitted in (before, largest, ours)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, default=NETWORKS)
    parser.add_argument("--draws", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    asked, database = parser.parse_args(), duckdb.connect(config={"threads": 1})
    for macro in ("stable_sum", "on_the_globe"):
        database.execute((ROOT / "sql" / "macros" / f"{macro}.sql").read_text())
    print("| Network | Evidence | Species | No more | Largest | Advised | Gain in points (standard error) |")
    print("|---|---|---|---|---|---|---|")
    for folder in asked.folders:
        world = read_world(folder, database)
        seeds = (np.random.default_rng([asked.seed, number]) for number in range(asked.draws))
        scores = 100 * np.array([list(draw(world, random, database)) for random in seeds])
        # The last row is the mean of the others in each draw, since they share its survey.
        names = [*itertools.product(("Survey", "Survey and traffic"), (1, SPECIES)), ("Mean of the four", "")]
        for (evidence, species), row in zip(names, [*scores.swapaxes(0, 1), scores.mean(axis=1)], strict=True):
            gain, means = row[:, 2] - row[:, 1], " | ".join(f"{mean:.1f}%" for mean in row.mean(axis=0))
            error = gain.std(ddof=1) / len(gain) ** 0.5
            print(
                f"| {folder.name} | {evidence} | {species} | {means} | {gain.mean():+.2f} ({error:.2f}) |", flush=True
            )


if __name__ == "__main__":
    main()
