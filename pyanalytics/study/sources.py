"""Read a study's files into the tables that the models start from."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, replace

import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.inputs.movements.movements_file import read_movements
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.report import Report
from pyanalytics.study.estimate_sources import estimate_sources, warn_of_partial_survey
from pyanalytics.study.forecast_sources import forecast_sources
from pyanalytics.study.movement_sources import MovementSources
from pyanalytics.study.plan_sources import plan_sources
from pyanalytics.study.readings import Readings
from pyanalytics.study.season_sources import read_season_sources
from pyanalytics.study.settings import Study, by_species
from pyanalytics.study.site_sources import read_site_sources
from pyanalytics.version import FORMAT_VERSION, __version__

SETTINGS = pa.schema(
    {
        "studied_species": pa.list_(pa.string()),
        "replicates": pa.int32(),
        "unknown_infestation": pa.bool_(),
        "min_sites": pa.int32(),
        "relative_budgets": pa.list_(pa.float64()),
        "failure_threshold": pa.float64(),
        "self_trips": pa.bool_(),
        "recalculated": pa.bool_(),
        "time_limit": pa.float64(),
        "max_betweenness_sites": pa.int32(),
        "data_note": pa.string(),
        "estimate": pa.bool_(),
        "forecast": pa.int32(),
        "seed": pa.int32(),
        "ramps": pa.string(),
        "wage": pa.float64(),
    }
)


def read_sources(study: Study, checksums: list[dict[str, str]]) -> dict[str, pa.Table]:
    """Read every input, and raise all their problems together."""
    reader = Reader(encoding=study.encoding, decimal=study.decimal, columns=study.columns)
    report, known = reader.report, read_site_sources(study, reader)
    if known is None:
        list(_each_file(study, reader, None))
        raise InputError(*dict.fromkeys(report.problems))
    moved = MovementSources(known.matching.index.ids, known.infested, len(study.movements))
    surveys: list[Trips] = []
    if study.has_records and not study.estimate and _starts_with_a_survey(study, reader, known.matching):
        study = replace(study, estimate=True)
    _overlapped(_each_file(study, reader, known.matching), surveys.append if study.estimate else moved.add)
    season = read_season_sources(study, reader, known)
    report.raise_problems()

    surveys += season.answers if study.estimate else []
    shifts = season.tables["input_shifts"].to_pylist()
    read = Readings(
        reader, known.sites, known.attributes, known.infested, known.listings, surveys, season.recorded, shifts
    )
    tables = known.tables() | moved.tables() | season.tables
    for more in (estimate_sources, forecast_sources, plan_sources, _species_names):
        with report.collecting():
            tables |= more(study, read)
    report.raise_problems()

    settings = asdict(study) | {
        "studied_species": sorted(known.infested),
        "replicates": 1 if study.estimate else len(study.movements),
        "relative_budgets": sorted(set(study.relative_budgets)),
    }
    return tables | {
        "settings": pa.Table.from_pylist([settings], SETTINGS),
        "warehouse_info": _warehouse_info(study, checksums),
        "input_notes": report.to_arrow(),
    }


def _starts_with_a_survey(study: Study, reader: Reader, matching: Matching) -> bool:
    """Beside records, a survey is more answers and no full table of movements. This look leaves no note."""
    first = next(_each_file(study, replace(reader, report=Report()), replace(matching, unmatched=[])), None)
    return first is not None and first.is_arrival is not None


def _each_file(study: Study, reader: Reader, matching: Matching | None) -> Iterator[Trips]:
    """Read the movement files one by one, past any that has problems. With no sites to match, just check them."""
    for source in study.movements:
        with reader.report.collecting():
            if (trips := read_movements(reader, source, matching, study.count_rows)) and matching:
                if not study.estimate:
                    warn_of_partial_survey(trips, len(matching.index.ids), reader.report, source.name)
                yield trips
            del trips


def _overlapped(files: Iterator[Trips], take: Callable[[Trips], None]) -> None:
    """Take each file's trips in another thread, while the next file is read."""
    with ThreadPoolExecutor(1) as thread:
        taking = thread.submit(lambda: None)
        for trips in files:
            taking.result()
            taking = thread.submit(take, trips)
            del trips
        taking.result()


def _species_names(study: Study, read: Readings) -> dict[str, pa.Table]:
    species = sorted(read.infested)
    labels = by_species(study.species_name, species, "--species-name", bare=len(species) == 1)
    return {"species_names": pa.table({"species": species, "label": [labels.get(name, name) for name in species]})}


def _warehouse_info(study: Study, checksums: list[dict[str, str]]) -> pa.Table:
    return pa.table(
        {
            "format_version": pa.array([FORMAT_VERSION], pa.int32()),
            "product_version": [__version__],
            "settings": [study.to_json()],
            # The type is spelled out, since older versions of Arrow would sort the fields that they infer.
            "inputs": pa.array(
                [checksums], pa.list_(pa.struct(dict.fromkeys(["role", "file", "sha256"], pa.string())))
            ),
        }
    )
