"""The command `demo`: synthetic inputs, their warehouse and its dashboard."""

import hashlib
import io
import json
from contextlib import redirect_stderr
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import pyarrow as pa
import pyarrow.csv

from pyanalytics.commands.dashboard import dashboard
from pyanalytics.commands.refresh import Refreshed, refresh
from pyanalytics.errors import InputError, listed
from pyanalytics.options.keywords import StrPath
from pyanalytics.reports.blocks import Block, as_html, as_text
from pyanalytics.reports.summaries.demo import summarize
from pyanalytics.synthetic.landscape import agency_records, landscape
from pyanalytics.synthetic.records import season_records
from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.workers import in_another_process

REGION_SIZES = [64, 12, 31, 22, 9, 48, 17, 26, 38, 14, 5, 20]
ROUTES_PER_SITE = 9
SEED = 2026
SPECIES = "zebra_mussel"
LAKES = """\
# A synthetic landscape, made by pyanalytics demo. No lake or boat in it is real.
data_note = "Synthetic data: no lake or boat here is real."
sites = "sites.csv"
"""
STUDY = f"""{LAKES}\
infestations = "listings.csv"
infested = ["zebra_mussel", "starry_stonewort"]
species_name = ["zebra_mussel=Zebra mussel", "starry_stonewort=Starry stonewort"]
movements = ["movements.csv"]
forecast = 5
suitability = ["suitability"]

[plans."Alder with 60,000"]
region = "Alder"
money = 60000

[plans."Alder and Fir, 80% of zebra mussel boats"]
region = ["Alder", "Fir"]
species = "zebra_mussel"
target = 0.8

[plans."Fir with 4,000 hours"]
region = "Fir"
species = "zebra_mussel"
hours = 4000
shifts = "shifts.csv"
ramps = "ramps"

[plans."Fir, best fisheries first"]
region = "Fir"
species = "zebra_mussel"
stations = 5
protect = "fishery_value"
"""
ESTIMATE = f"""{LAKES}\
infested = ["zebra_mussel"]
species_name = ["Zebra mussel"]

# The same lakes, for an agency that has only surveyed boaters at its stations.
movements = ["survey.csv"]
estimate = true
attraction = ["ramps"]
traffic = "traffic"
recalculated = false
warehouse = "estimate.duckdb"
"""
RECORDS = f"""{LAKES}\
infested = ["zebra_mussel"]
species_name = ["Zebra mussel"]

# The same lakes, for a programme that has two seasons of inspections and its timesheet.
inspections = ["inspections.csv"]
timesheet = ["timesheet.csv"]
ramps = "ramps"
wage = 20
recalculated = false
warehouse = "records.duckdb"
"""
SEASONS, EFFORT = (2024, 2025), 0.5
OTHER_STUDIES = ("estimate", "records")
MADE_FROM = {"warehouse.duckdb": "study.toml"} | {
    f"{study}.{kind}": f"{study}.toml" for study in OTHER_STUDIES for kind in ("duckdb", "html")
}
# The SHA-256 of each file that version 0.1 wrote and this one writes otherwise. Being ours, it may be replaced.
EARLIER_FILES = {
    "e0ee709871e62a1e5eb32eef4cb772a233c1f64a6330265e9e26195bb5340644",
    "759c25dfe06250c6721fabb3eae679a01c208d39189a195d6a33b9be02c4ff35",
    "7bd8ce1b605cc2aadafefb570f32663741e529c741b409ee49a94ca63ae3a7cc",
}


@dataclass(frozen=True)
class Demo:
    """What the refresh returned, and the path of the page."""

    refreshed: Refreshed
    dashboard: Path
    _summary: tuple[Block, ...] = field(default=(), repr=False, compare=False)

    def __str__(self) -> str:
        return as_text(self._summary)

    def _repr_html_(self) -> str:
        return as_html(self._summary)


def demo(directory: StrPath = "demo") -> Demo:
    """Write synthetic inputs and a study.toml into `directory`, then build their warehouse and dashboard.

    Two more studies of the same lakes have a warehouse and a page each: records.toml from a programme's inspections and
    timesheet, and estimate.toml from a survey.
    """
    folder = Path(directory)
    write_inputs(folder)
    with in_another_process(partial(_other_studies, folder)) as others:
        refreshed, page = _study(folder / "study.toml", "dashboard.html")
        (estimated, estimated_page), (_, records_page) = others.result()
    with reading(refreshed.warehouse) as connection, reading(estimated.warehouse) as estimate:
        answers = summarize(connection, estimate, SPECIES)
    paths = [f"From the records: {records_page}", f"From the survey: {estimated_page}"]
    paths += [f"Warehouse: {refreshed.warehouse}", f"Dashboard: {page}"]
    return Demo(refreshed, page, (str(refreshed.data_note), *answers, paths))


def _study(study: Path, page: str) -> tuple[Refreshed, Path]:
    refreshed, outlines = refresh(study), study.with_name("regions.geojson")
    return refreshed, dashboard(refreshed.warehouse, output=study.with_name(page), boundaries=outlines)


def _other_studies(folder: Path) -> list[tuple[Refreshed, Path]]:
    # Their progress bars would overwrite that of the main study.
    with redirect_stderr(io.StringIO()):
        return [_study(folder / f"{name}.toml", f"{name}.html") for name in OTHER_STUDIES]


def write_inputs(folder: Path) -> None:
    """Write the demo's files, unless that would replace one that is not ours."""
    made = landscape(REGION_SIZES, ROUTES_PER_SITE, SEED)
    tables = {"movements": made.movements, **agency_records(made, SEED)}
    ids, ramps, has_station = (tables["sites"][name] for name in ("site_id", "ramps", "has_station"))
    tables |= vars(
        season_records(ids, ramps.to_numpy() * has_station.to_numpy(), made.movements, SEASONS, EFFORT, SEED)
    )
    files = {folder / f"{name}.csv": _as_csv(table) for name, table in tables.items()} | {
        folder / "study.toml": STUDY.encode(),
        folder / "estimate.toml": ESTIMATE.encode(),
        folder / "records.toml": RECORDS.encode(),
        folder / "regions.geojson": json.dumps(made.boundaries).encode(),
    }
    others = [path.name for path, content in files.items() if path.exists() and not _is_ours(path, content)]
    others += [name for name, study in MADE_FROM.items() if (folder / name).exists() and not (folder / study).exists()]
    if others:
        raise InputError(f"The demo would replace {listed(sorted(others))} in {folder}. Name another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for path, content in files.items():
        path.write_bytes(content)


def _as_csv(table: pa.Table) -> bytes:
    written = io.BytesIO()
    pyarrow.csv.write_csv(table, written)
    return written.getvalue()


def _is_ours(path: Path, content: bytes) -> bool:
    found = path.read_bytes()
    return found == content or hashlib.sha256(found).hexdigest() in EARLIER_FILES
