"""A refresh with one species' forecast and back-tests, against the same refresh without them."""

from collections.abc import Iterator
from pathlib import Path

import pyarrow.csv

from benchmarks.data import SHARED, Inputs, synthetic_state
from benchmarks.measuring import CORES, Line, run_command
from pyanalytics import query
from pyanalytics.synthetic.landscape import agency_records

# The origins of the zebra mussel's back-tests that have targets, and those of them whose count has one.
ORIGINS, COUNTED = (2013, 2015, 2016), (2015, 2016)


def against_no_forecast(inputs: Inputs, folder: Path) -> Iterator[Line]:
    is_real = inputs.sites.is_relative_to(SHARED)
    if is_real:
        sites, listings = (inputs.sites.with_name(name) for name in ("lake_attribute.csv", "listed_to_2019.csv"))
    else:
        sites, listings = inputs.sites, folder / "listings.csv"
        pyarrow.csv.write_csv(agency_records(synthetic_state(), seed=1)["listings"], listings)
    study = [f"--sites={sites}", f"--infestations={listings}", "--no-recalculated", f"--workers={CORES}"]
    study += ["--infested=zebra mussel", "--crs=EPSG:26915"] if is_real else ["--infested=zebra_mussel"]
    # Otherwise the estimate's largest region takes the whole time limit, which would hide the forecast's cost.
    study.append("--time-limit=5")
    for kind, network in (("given", f"--movements={inputs.movements}"), ("estimated", "--estimate")):
        without = run_command("refresh", *study, network, "--warehouse", folder / f"no_forecast_{kind}.duckdb")
        warehouse = folder / f"forecast_{kind}.duckdb"
        usage = run_command("refresh", *study, network, "--warehouse", warehouse, "--forecast=6")
        work, added = f"Refresh with a forecast, {kind} movements", usage.seconds / without.seconds - 1
        result = f"adds {added:.1f} times the refresh without"
        yield Line(work, f"{usage.seconds:.1f} s", f"{without.seconds:.1f} s", result, "adds at most 2", added <= 2)
        yield usage.memory(work, 2, without)
    if is_real:
        # Only the estimate is scored, since the modelled movements were fitted to the list of 2019.
        yield from _scores(folder / "forecast_estimated.duckdb")


def _scores(warehouse: Path) -> Iterator[Line]:
    tests = {test["origin_year"]: test for test in query("from backtests", warehouse).to_pylist()}
    for origin in ORIGINS:
        test, is_counted = tests[origin], origin in COUNTED
        yield Line(
            f"Back-test from {origin}",
            "AUC {auc:.3f}, {hits} hits, skill {skill:.3f}".format_map(test),
            "size alone: AUC {size_auc:.3f}, {size_hits} hits".format_map(test),
            "{expected:.0f} expected, {observed} observed".format_map(test),
            "AUC 0.91, more hits, skill 0.1" + ", count within 1.5 times" * is_counted,
            test["auc"] >= 0.91
            and test["hits"] > test["size_hits"]
            and test["skill"] >= 0.1
            and (not is_counted or 1 / 1.5 <= test["expected"] / test["observed"] <= 1.5),
        )
