"""An estimate: its cost beside given movements, what storing few pairs does to plans, and its memory at ten times."""

import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow.csv
from numpy.typing import NDArray

from benchmarks.data import SHARED, Inputs, synthetic_state
from benchmarks.measuring import CORES, Line, run_command
from benchmarks.plans import interval_time
from pyanalytics import query
from pyanalytics.gravity.answers import Answers
from pyanalytics.gravity.estimate import estimate
from pyanalytics.gravity.evidence import SIZE, Evidence
from pyanalytics.gravity.model import DECAY
from pyanalytics.gravity.network import build_network
from pyanalytics.gravity.places import Places
from pyanalytics.numerics.arrays import Floats
from pyanalytics.optimize.coverage import NOWHERE, Coverage
from pyanalytics.optimize.max_coverage import best_at_each
from pyanalytics.synthetic.landscape import agency_records

STATIONS = (3, 5, 10)
INTERVAL_MODELS = ["site_errors", "headline_intervals"]
SITES = """
    select point, position_variance, traffic, region, is_infested, node
    from estimate_sites
    inner join estimated_traffic using (site_id)
    inner join site_statuses using (site_id)
"""
PLANS = """
    select region, stations, list(node) as nodes
    from optimal_sites
    inner join site_statuses using (species, region, site_id)
    where list_contains(?, stations)
    group by region, stations
"""


def against_given_movements(inputs: Inputs, folder: Path) -> Iterator[Line]:
    if inputs.sites.is_relative_to(SHARED):
        sites, listings = (inputs.sites.with_name(name) for name in ("lake_attribute.csv", "listed_to_2019.csv"))
        study = [f"--sites={sites}", "--crs=EPSG:26915", f"--infestations={listings}", "--infested=zebra mussel"]
        evidence = ["--attraction=ramp", "--traffic=dataTraffic"]
    else:
        pyarrow.csv.write_csv(agency_records(synthetic_state(), seed=1)["sites"], folder / "counted.csv")
        study = [f"--sites={folder / 'counted.csv'}", "--infested=zebra_mussel"]
        evidence = ["--attraction=ramps", "--traffic=traffic"]
    study += ["--no-recalculated", f"--workers={CORES}"]
    warehouse = folder / "estimated.duckdb"
    given = run_command("refresh", *study, "--movements", inputs.movements, "--warehouse", folder / "given.duckdb")
    usage = run_command("refresh", *study, "--estimate", *evidence, "--warehouse", warehouse)
    work, times = "Refresh with `--estimate`", usage.seconds / given.seconds
    result = f"{times:.1f} times that from given movements"
    yield Line(work, f"{usage.seconds:.1f} s", f"{given.seconds:.1f} s", result, "at most 4", times <= 4)
    yield usage.memory(work, 2, given)
    yield time_for_intervals(warehouse, usage.seconds)
    yield interval_time(warehouse)
    yield traffic_held_out(warehouse)
    yield plans_on_every_pair(warehouse)
    yield memory_at_ten_times()


def time_for_intervals(warehouse: Path, refresh_seconds: float) -> Line:
    """Charge the intervals with all the time of the models that exist only for them."""
    runs = query("select seconds from model_runs where list_contains(?, model)", warehouse, [INTERVAL_MODELS])
    if len(runs) != len(INTERVAL_MODELS):
        raise AssertionError(f"{warehouse} lacks one of the models {INTERVAL_MODELS}.")
    seconds = sum(runs["seconds"].to_pylist())
    added, work = seconds / (refresh_seconds - seconds), "The intervals' part of that refresh"
    rest = f"the rest: {refresh_seconds - seconds:.1f} s"
    return Line(work, f"{seconds:.2f} s", rest, f"adds {added:.1%}", "at most 20%", added <= 0.2)


def traffic_held_out(warehouse: Path) -> Line:
    (check,) = query("from estimate_checks where measure = 'typical_factor'", warehouse).to_pylist()
    return Line(
        f"Traffic of {check['sites_held_out']:,} sites held out",
        f"off by a factor of {check['by_estimate']:.2f}",
        f"size alone: {check['by_size_alone']:.2f}",
        "",
        "nearer than size alone",
        check["by_estimate"] < check["by_size_alone"],
    )


def plans_on_every_pair(warehouse: Path) -> Line:
    """Score the stored plans on the same model with no pair left out, against that network's own optima."""
    sites = query(SITES, warehouse)
    points, position_variance, traffic, region, is_infested, node = (column.to_numpy() for column in sites.columns)
    boats = _every_pair(Places(np.stack(list(points)), position_variance), traffic)[is_infested]
    shares = []
    for plan in query(PLANS, warehouse, [STATIONS]).to_pylist():
        is_within = region == plan["region"]
        origin, destination = np.meshgrid(
            np.where(is_within, node, NOWHERE)[is_infested], node[is_within & ~is_infested], indexing="ij"
        )
        infective = boats[:, is_within & ~is_infested].astype(np.float64)
        coverage = Coverage.from_trips(is_within.sum(), origin.ravel(), destination.ravel(), infective.ravel())
        (best,) = best_at_each(coverage, [plan["stations"]], seconds=10)
        shares.append(coverage.inspected(np.isin(np.arange(coverage.sites), plan["nodes"])) / best.upper_bound)
    (info,) = query("from estimate_info", warehouse).to_pylist()
    return Line(
        f"{len(shares):,} plans from the stored pairs, scored on every pair",
        f"{info['pairs_kept']:,} pairs, which carry {info['share_left_out']:.0%} of the boats for the others",
        f"{len(traffic) * (len(traffic) - 1):,} pairs",
        f"{np.mean(shares):.1%} of the optimum on average, {min(shares):.1%} at worst",
        "99% on average",
        bool(np.mean(shares) >= 0.99),
    )


def memory_at_ten_times(sites: int = 2_000) -> Line:
    (small, few), (large, many) = _peak_and_pairs(sites), _peak_and_pairs(10 * sites)
    return Line(
        f"Estimating {10 * sites:,} synthetic sites, against {sites:,}: memory",
        f"{large / 1e9:.2f} GB",
        f"{small / 1e9:.2f} GB",
        f"{large / small:.1f} times, for {many / few:.1f} times the pairs",
        "no faster than the pairs",
        large / small <= many / few,
    )


def _every_pair(places: Places, traffic: Floats) -> NDArray[np.float32]:
    """Without a survey the model is the default decay, with a factor for each site that gives it its traffic."""
    boats = np.empty((len(places), len(places)), dtype=np.float32)
    for part, deterrences in places.deterrences(DECAY, np.arange(len(places))):
        boats[part] = deterrences
    factor = np.sqrt(traffic, dtype=np.float32)
    for _ in range(30):
        factor = np.sqrt(factor * traffic / (boats @ factor), dtype=np.float32)
    boats *= factor
    boats *= factor[:, None]
    return boats


def _peak_and_pairs(sites: int) -> tuple[int, int]:
    """Return the most bytes that an estimate holds at once, and its pairs, for lakes as dense as Minnesota's."""
    rng, no_pairs = np.random.default_rng(0), np.zeros(0, dtype=np.int64)
    evidence = Evidence(
        Places(rng.uniform(0, 5 * np.sqrt(sites), (sites, 2)), np.zeros(sites)),
        {SIZE: rng.normal(0, 1.5, sites)},
        Answers(no_pairs, no_pairs, np.zeros(0), np.zeros(0)),
        np.full(sites, np.nan),
    )
    tracemalloc.start()
    pairs = len(build_network(evidence, estimate(evidence).model).boats)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak, pairs
