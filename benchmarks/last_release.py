"""The refresh against the last release, from one county to a state's twenty replicates. Both are freshly installed."""

import subprocess
import sys
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks.data import SHARED
from benchmarks.installing import LAST_RELEASE, install, install_release
from benchmarks.measuring import CORES, Line, Usage, faster, median_faster, run_command
from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.quoting import literal

BENZIE, MINNESOTA = SHARED / "data" / "benzie", SHARED / "data" / "minnesota"
SURVEY = (f"--sites={BENZIE / 'waters.csv'}", f"--movements={BENZIE / 'answers.csv'}", "--infested=great_lake")
LAKES = (f"--sites={MINNESOTA / 'lake_data.csv'}", "--infested=zm2019", f"--workers={CORES}")
MODELLED = (*LAKES, f"--movements={MINNESOTA / 'boats_modelled.csv.gz'}")
LAKES_ALONE = (
    f"--sites={MINNESOTA / 'lake_attribute.csv'}",
    f"--infestations={MINNESOTA / 'listed_to_2019.csv'}",
    *("--infested=zebra mussel", "--crs=EPSG:26915", f"--workers={CORES}"),
)
# The peer may leave optima unproven, so those may only rise. Sums of many replicates may differ in the last digit.
CHANGED_RESULTS = """
    select count(*)
    from optima as ours
    full join peer.optima as theirs using (species, region, stations)
    where not coalesce(
        ours.boats_inspected / theirs.boats_inspected between 1 - 1e-9 and if(theirs.gap = 0, 1 + 1e-9, 2), false
    )
    union all
    select count(*)
    from rankings as ours
    full join peer.rankings as theirs using (species, region, information, metric, method, rank)
    where ours.site_id is distinct from theirs.site_id
"""


@dataclass(frozen=True)
class Row:
    """A refresh, its targets, and how often it is run by default."""

    work: str
    flags: tuple[str, ...]
    times_faster: float
    gigabytes: float
    repeats: int


ROWS = {
    "benzie": Row("Benzie, estimated from its survey", (*SURVEY, "--estimate"), 2, 0.6, 5),
    "complete": Row("Minnesota, modelled movements", MODELLED, 1.3, 1.0, 1),
    "unchanged": Row("The same again, with nothing changed", MODELLED, 2, 1.0, 5),
    "no_recalculated": Row("The same, `--no-recalculated`", (*MODELLED, "--no-recalculated"), 1.5, 1.0, 3),
    "lakes_alone": Row("Minnesota's lakes alone", (*LAKES_ALONE, "--estimate", "--no-recalculated"), 2, 1.5, 1),
    "replicates": Row("Twenty noisy replicates", LAKES, 1.3, 2.5, 1),
}
FIRST_RUN = "first_run"


def against_last_release(
    folder: Path, chosen: Collection[str], repeats: int | None, replicates: Path | None
) -> Iterator[Line]:
    """Run the `chosen` rows. `replicates` is a folder that holds the noisy replicates already, if one does."""
    commits = (None, LAST_RELEASE)
    packages = [install(folder, commit) for commit in commits]
    # It is never left out, since it also compiles the loops that Benzie's row needs.
    ours, peer = (_refresh(package, "benzie", ROWS["benzie"].flags) for package in packages)
    yield faster("Benzie, the first run after installing", ours.seconds, peer.seconds, 1)
    if {*chosen} - {"benzie", FIRST_RUN}:
        packages = [install_release(folder, commit) for commit in commits]
    for name, row in ROWS.items():
        if name in chosen:
            files = _noisy_replicates(replicates or folder / "noisy") if name == "replicates" else []
            flags = (*row.flags, *(f"--movements={file}" for file in files))
            yield from _measure(packages, name, replace(row, flags=flags, repeats=repeats or row.repeats))


def _measure(packages: list[Path], name: str, row: Row) -> Iterator[Line]:
    afresh = name != "unchanged"
    study = name if afresh else "complete"
    for package in packages:
        if not afresh and not _warehouse(package, study).exists():
            _refresh(package, study, row.flags)
    # The two take turns, so that a slow spell of the machine falls on both.
    runs = [[_refresh(package, study, row.flags, afresh) for package in packages] for _ in range(row.repeats)]
    yield median_faster(row.work, [(ours.seconds, peer.seconds) for ours, peer in runs], row.times_faster)
    ours, peer = (max(side, key=lambda usage: usage.gigabytes) for side in zip(*runs, strict=True))
    yield ours.memory(row.work, row.gigabytes, peer)
    if afresh:
        yield _results(row, *(_warehouse(package, study) for package in packages))


def _warehouse(package: Path, study: str) -> Path:
    return package / f"{study}.duckdb"


def _refresh(package: Path, study: str, flags: tuple[str, ...], afresh: bool = True) -> Usage:
    if afresh:
        _warehouse(package, study).unlink(missing_ok=True)
    return run_command("refresh", *flags, f"--warehouse={_warehouse(package, study)}", package=package)


def _noisy_replicates(folder: Path) -> list[Path]:
    if not folder.exists():
        subprocess.run([sys.executable, SHARED / "tools" / "published_size.py", folder, "--noisy"], check=True)
    return sorted(folder.glob("*.csv"))


def _results(row: Row, ours: Path, theirs: Path) -> Line:
    """Count the unproven optima, and the results that changed. An estimate's may, as its model has."""
    is_comparable = "--estimate" not in row.flags
    with reading(ours) as connection:
        connection.execute(f"attach {literal(theirs)} as peer (read_only)")
        changed = sum(count for (count,) in connection.execute(CHANGED_RESULTS).fetchall()) if is_comparable else 0
        unproven, peers = (
            len(connection.sql(f"from {table} where status <> 'optimal'")) for table in ("optima", "peer.optima")
        )
    result = f"{changed} optima or ranks changed" if is_comparable else ""
    holds = not unproven and not changed
    return Line(f"{row.work}: results", f"{unproven} unproven", f"{peers} unproven", result, "none", holds)
