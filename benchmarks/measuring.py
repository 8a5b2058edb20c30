"""Time commands and stages, and collect the lines of the report."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import psutil

from pyanalytics.study.building import PRELOAD
from pyanalytics.study.project import load_models
from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.dispatch import Dispatcher
from pyanalytics.warehouse.workers import open_workers

CORES = 2


@dataclass(frozen=True)
class Line:
    """A measurement beside its target. `holds` is None where there is no peer to compare with."""

    work: str
    ours: str
    peer: str
    result: str
    target: str
    holds: bool | None

    def __str__(self) -> str:
        verdict = {True: "yes", False: "NO", None: "not measured"}[self.holds]
        return f"| {self.work} | {self.ours} | {self.peer} | {self.result} | {self.target} | {verdict} |"


def faster(work: str, ours: float, peer: float | None, times: float) -> Line:
    target = f"{times:g} times faster" if times > 1 else "faster"
    if peer is None:
        return Line(work, f"{ours:.2f} s", "", "", target, None)
    return Line(
        work,
        f"{ours:.2f} s",
        f"{peer:,.2f} s",
        f"{peer / ours:,.2f} times faster",
        target,
        peer / ours > times,
    )


def median_faster(work: str, runs: Sequence[tuple[float, float | None]], times: float) -> Line:
    """Show the run of ours and the peer's whose ratio is the median, and the range of all the ratios."""
    ordered = sorted(runs, key=lambda run: (run[1] or 1) / run[0])
    line = faster(work, *ordered[len(runs) // 2], times)
    ratios = [peer / ours for ours, peer in ordered if peer]
    return replace(line, result=f"{line.result} ({ratios[0]:,.1f} to {ratios[-1]:,.1f})") if ratios else line


@dataclass(frozen=True)
class Usage:
    """Wall time, and the peak of the resident memory of a process and its children added together."""

    seconds: float
    gigabytes: float

    def memory(self, work: str, limit: float, peer: "Usage | None" = None) -> Line:
        theirs, share = (
            (f"{peer.gigabytes:.2f} GB", f"{self.gigabytes / peer.gigabytes:.0%} of it") if peer else ("", "")
        )
        ours, target = f"{self.gigabytes:.2f} GB", f"under {limit:g} GB"
        return Line(f"{work}: memory", ours, theirs, share, target, self.gigabytes < limit)


def run_command(*arguments: str | Path, package: Path | None = None) -> Usage:
    """Run pyanalytics as a user would, start-up included. `package` is a folder that holds another version."""
    environment = os.environ | ({"PYTHONPATH": str(package)} if package else {})
    # Otherwise a checkout would be compiled to bytecode in every run, and an installed peer would not.
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, "-P", "-m", "pyanalytics", *map(str, arguments)]
    with tempfile.TemporaryFile() as output:
        start, peak = time.perf_counter(), 0
        process = subprocess.Popen(command, stdout=output, stderr=output, env=environment)
        # A thread waits for the end, which polling would notice too late for the shortest commands.
        with ThreadPoolExecutor(1) as thread:
            ending = thread.submit(lambda: (process.wait(), time.perf_counter()))
            while not wait([ending], 0.1).done:
                with suppress(psutil.NoSuchProcess):
                    family = [parent := psutil.Process(process.pid), *parent.children(recursive=True)]
                    peak = max(peak, sum(member.memory_info().rss for member in family))
        seconds = ending.result()[1] - start
        if process.returncode:
            output.seek(0)
            raise subprocess.SubprocessError(output.read().decode())
    return Usage(seconds, peak / 1e9)


def time_stage(warehouse: Path, name: str) -> float:
    """Time one Python model, from its query to its last result, on workers that have already started."""
    models = {model.name: model for model in load_models([])}
    with open_workers(CORES, None, PRELOAD) as workers, reading(warehouse) as connection:
        dispatcher = Dispatcher(connection, workers)

        def run(model: str) -> None:
            job = dispatcher.add(models[model])
            while not job.is_done:
                dispatcher.advance(timeout=1)

        run("covering_budgets")
        start = time.perf_counter()
        run(name)
        return time.perf_counter() - start
