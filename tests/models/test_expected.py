"""Results against those of a separate, slow program. Skipped where its files are not at hand."""

import csv
import json
import shlex

import numpy as np
import pytest

from pyanalytics import refresh
from pyanalytics.statistics.quantile_regression import fit_quantile
from tests.helpers.driving import SHARED, needs_shared, read, rows, trips

pytestmark = needs_shared
LAKES, PORTS, CASES = SHARED / "data" / "minnesota", SHARED / "data" / "great_lakes", SHARED / "input_cases"
MINNESOTA = {"sites": LAKES / "lake_data.csv", "movements": LAKES / "boats_modelled.csv.gz"}
GREAT_LAKES = {"sites": PORTS / "ports.csv", "movements": PORTS / "voyages.csv"}


def expected_rows(*path):
    with SHARED.joinpath("expected", *path).open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def listed_cases(*path):
    return json.loads(SHARED.joinpath(*path).read_text("utf-8")) if SHARED.is_dir() else []


def close(expected):
    return pytest.approx(float(expected), rel=1e-6, abs=1e-5)


def assert_agrees(warehouse, name, share_of_other_metrics):
    regions = expected_rows(name, "regions.csv")
    large_enough = f"select {', '.join(regions[0])} from regions, settings where sites >= min_sites"
    assert {region: numbers for region, *numbers in rows(warehouse, large_enough)} == {
        row["region"]: [close(n) if "boats" in column else int(n) for column, n in list(row.items())[1:]]
        for row in regions
    }
    proven = rows(warehouse, "select region, stations, boats_inspected from optima where status = 'optimal'")
    assert {(region, stations): boats for region, stations, boats in proven} == {
        (row["region"], int(row["stations"])): close(row["boats_inspected"])
        for row in expected_rows(name, "optima.csv")
    }
    sql = "select region, information, metric, method, stations::varchar, boats_inspected from performance"
    found, agreeing = {row[:-1]: row[-1] for row in rows(warehouse, sql)}, {True: [], False: []}
    for row in expected_rows(name, "performance.csv"):
        *key, boats = row.values()
        agreeing[row["metric"] in ("degree", "random")].append(found[tuple(key)] == close(boats))
    assert np.mean(agreeing[True]) == 1
    assert np.mean(agreeing[False]) >= share_of_other_metrics


def test_great_lakes():
    assert_agrees(refresh(**GREAT_LAKES).warehouse, "great_lakes", 0.99)


def test_minnesota():
    warehouse = refresh(**MINNESOTA, infested="zm2019").warehouse
    assert_agrees(warehouse, "minnesota", 0.99)
    assert rows(warehouse, "select count(*) from regions where in_study") == [(58,)]


def test_the_published_matrix_is_the_same_network_as_the_list():
    as_matrix = read(**GREAT_LAKES | {"movements": PORTS / "as_published" / "Adj_raw.csv"})
    assert trips(as_matrix) == trips(read(**GREAT_LAKES))


@pytest.mark.parametrize("case", listed_cases("input_cases", "cases.json"), ids=lambda case: case["case"])
def test_input_cases(case, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(CASES / case["case"])
    warehouse = tmp_path / "warehouse.duckdb"
    result = cli("refresh", *shlex.split(case["arguments"]), "--min-sites", 1, "--warehouse", warehouse)
    assert result.status == {"same": 0, "refused": 2}[case["expect"]], result.err
    assert [word for word in case["mentions"] if word not in result.err] == []
    if case["expect"] == "same":
        assert_agrees(warehouse, "eight_lakes", 1)


def test_plans(cli):
    # No region is large enough for the study, which plans do not read.
    refresh(**MINNESOTA, infested=["zm2019", "ss2019", "ew2019"], min_sites=10_000)
    costs = ["--costs", LAKES / "station_costs_modelled.csv", "--format", "json"]
    for case in listed_cases("expected", "plans.json"):
        found = json.loads(cli("plan", *shlex.split(case.pop("arguments")), *costs).out)
        assert {name: found[name] for name in case} == pytest.approx(case, rel=1e-6)
        assert found["status"] == "optimal"


def test_quantile_regressions_agree_with_quantreg():
    samples = expected_rows("quantile_regression", "samples.csv")
    for fit in expected_rows("quantile_regression", "fits.csv"):
        x, y = np.array([(row["x"], row["y"]) for row in samples if row["sample"] == fit["sample"]], dtype=float).T
        line = fit_quantile(x, y, float(fit["tau"]))
        assert (line.intercept, line.slope) == pytest.approx((float(fit["intercept"]), float(fit["slope"])), rel=1e-6)
        if fit["sample"] != "small":
            low, high = float(fit["slope_low"]), float(fit["slope_high"])
            assert (line.slope_low, line.slope_high) == pytest.approx((low, high), abs=0.08 * (high - low))


def test_benzies_best_three_stations_inspect_27_of_34_boats_without_the_great_lakes():
    data = SHARED / "data" / "benzie"
    files = {"sites": data / "waters.csv", "movements": data / "answers.csv"}
    warehouse = refresh(**files, infested="great_lake", can_staff="can_staff", recalculated=False).warehouse
    best = "select boats_inspected, infective_boats from optima natural join regions where stations = 3"
    assert rows(warehouse, best) == [(27, 34)]
