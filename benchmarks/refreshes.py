"""The refresh against the paper's toolchain, and against itself at other sizes."""

import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import duckdb

from benchmarks.data import Inputs, export
from benchmarks.measuring import CORES, Line, Usage, faster, run_command, time_stage
from pyanalytics import query
from pyanalytics.study.settings import Study

# The peer solves every 11th budget, and takes every 23rd step of the recalculated rankings.
BUDGET_STRIDE, STEP_STRIDE = 11, 23


def refresh(inputs: Inputs, warehouse: Path, *flags: str) -> Usage:
    return run_command("refresh", *inputs.flags(warehouse), "--workers", str(CORES), *flags)


def against_peer(inputs: Inputs, warehouse: Path, complete: Usage) -> Iterator[Line]:
    peer = _run_peer(warehouse)
    optima = query("from optima where status = 'optimal'", warehouse).num_rows
    yield faster(f"All {optima:,} optima", time_stage(warehouse, "optimum_curves"), peer.get("optima"), 500)
    yield faster("All recalculated rankings", time_stage(warehouse, "recalculated_orders"), peer.get("recalculated"), 8)
    yield faster("Complete refresh", complete.seconds, peer.get("complete"), 30)
    yield complete.memory("Complete refresh", 1.5)
    initial = refresh(inputs, warehouse.with_name("initial.duckdb"), "--no-recalculated")
    yield faster("`--no-recalculated`, against four budgets", initial.seconds, peer.get("four_budgets"), 1)
    for work, flags, limit in (
        ("nothing", [], 0.05),
        ("`failure_threshold`", ["--failure-threshold=0.5"], 0.25),
    ):
        again = refresh(inputs, warehouse, *flags).seconds
        share = again / complete.seconds
        yield Line(
            f"Refresh with {work} changed",
            f"{again:.2f} s",
            "",
            f"{share:.1%} of complete",
            f"under {limit:.0%}",
            share < limit,
        )


def ten_times(warehouse: Path, larger: Path, complete: Usage) -> Iterator[Line]:
    usage = refresh(export(warehouse, larger.with_suffix(""), copies=10), larger)
    times = usage.seconds / complete.seconds
    yield Line(
        "Ten times the regions",
        f"{usage.seconds:.0f} s",
        "",
        f"{times:.1f} times complete",
        "at most 12",
        times <= 12,
    )
    yield usage.memory("Ten times the regions", 4)


def one_region(warehouse: Path, complete: Usage) -> Iterator[Line]:
    whole = warehouse.with_name("one_region.duckdb")
    usage = refresh(export(warehouse, whole.with_suffix(""), one_region=True), whole, "--no-recalculated")
    allowed = complete.seconds + 2 * Study.time_limit
    (row,) = query(
        "select count(*) filter (gap = 0) as proven, count(*) as optima, max(gap) as gap from optima", whole
    ).to_pylist()
    result = f"{row['proven']:,} of {row['optima']:,} optima proven, largest gap {row['gap']:.2%}"
    work = "All sites as one region"
    yield Line(work, f"{usage.seconds:.0f} s", "", result, f"at most {allowed:.0f} s", usage.seconds <= allowed)
    yield usage.memory(work, 4)


def _run_peer(warehouse: Path) -> dict[str, float]:
    """Return the peer's seconds for each piece of work, once its optima are seen to be ours."""
    if not shutil.which("Rscript"):
        return {}
    folder = warehouse.with_name("peer")
    export(warehouse, folder)
    files = [folder / f"{name}.csv" for name in ("sites", "movements", "orders")]
    script = Path(__file__).with_name("peer.R")
    subprocess.run(["Rscript", script, *files, folder, str(BUDGET_STRIDE), str(STEP_STRIDE)], check=True)
    differing = query(
        """from read_csv(?) as peer inner join optima using (region, stations)
        where abs(peer.boats_inspected / optima.boats_inspected - 1) > 1e-6""",
        warehouse,
        [str(folder / "peer_optima.csv")],
    )
    if differing.num_rows:
        raise AssertionError(f"The peer found other optima: {differing.to_pylist()}")
    (seconds,) = duckdb.read_csv(str(folder / "peer_seconds.csv")).to_arrow_table().to_pylist()
    return dict(seconds)
