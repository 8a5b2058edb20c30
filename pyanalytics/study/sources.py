"""Read a study's files into the tables that the models start from."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

import pyarrow as pa

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs import movements
from pyanalytics.inputs.infestations import read_infestations
from pyanalytics.inputs.reader import Reader, locate
from pyanalytics.inputs.report import Report
from pyanalytics.inputs.site_lists import read_costs
from pyanalytics.inputs.sites import Sites, read_sites
from pyanalytics.inputs.trips import Matching
from pyanalytics.planning import question
from pyanalytics.study.settings import Study
from pyanalytics.version import FORMAT_VERSION, __version__

UNKNOWN_SPECIES = "(unknown)"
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
    }
)
INFESTATIONS = pa.schema({"species": pa.string(), "site_id": pa.string()})


def read_sources(study: Study, checksums: list[dict[str, str]]) -> dict[str, pa.Table]:
    """Read every input, and raise all their problems together."""
    reader = Reader(encoding=study.encoding, decimal=study.decimal, columns=study.columns)
    report, sites, replicates = reader.report, None, []
    in_columns = () if study.unknown_infestation or study.infestations else study.infested or ("infested",)
    with report.collecting():
        sites = read_sites(reader, study.sites or Path(), in_columns)
    matching = None if sites is None else Matching(sites.index, drop=study.unknown_sites == "drop")
    for path in study.movements:
        with report.collecting():
            if (trips := movements.read_movements(reader, path, matching, study.count_rows)) is not None:
                replicates.append(trips)
    if sites is None:
        for other in filter(None, (study.infestations, study.costs)):
            with report.collecting():
                locate(other)
        raise InputError(*dict.fromkeys(report.problems))

    infested = {UNKNOWN_SPECIES: []} if study.unknown_infestation else sites.infested
    if study.infestations is not None:
        with report.collecting():
            infested = read_infestations(reader, study.infestations, sites.index, study.infested, study.as_of)
    table = _completed(sites, study, reader)
    questions = _questions(study, table, sorted(infested) or study.infested, reader)
    report.raise_problems()

    settings = asdict(study) | {
        "studied_species": sorted(infested),
        "replicates": len(replicates),
        "relative_budgets": sorted(set(study.relative_budgets)),
    }
    pairs = [{"species": name, "site_id": site_id} for name, ids in infested.items() for site_id in ids]
    return {
        "settings": pa.Table.from_pylist([settings], SETTINGS),
        "warehouse_info": _warehouse_info(study, checksums),
        "input_notes": report.to_arrow(),
        "input_sites": table,
        "input_infestations": pa.Table.from_pylist(pairs, INFESTATIONS),
        "input_movements": movements.to_arrow(replicates, sites.index.ids),
        "plan_requests": question.to_arrow(questions),
    }


def _completed(sites: Sites, study: Study, reader: Reader) -> pa.Table:
    """Add what the sites get from elsewhere: costs from their own file, and latitudes from a projection."""
    table = sites.table
    if study.costs is not None:
        with reader.report.collecting():
            costs = pa.array(read_costs(reader, study.costs, sites.index), from_pandas=True)
            table = table.set_column(table.column_names.index("cost"), "cost", costs)
    if study.crs is not None:
        from pyanalytics.inputs.coordinates import with_latitudes

        with reader.report.collecting():
            table = with_latitudes(table, study.crs, sites.index.source)
    return table


def _questions(study: Study, sites: pa.Table, species: Sequence[str], reader: Reader) -> dict[str, question.Question]:
    questions = {}
    for name, request in study.plans.items():
        # A report of its own, so that each problem is put down to its plan.
        own = replace(reader, report=Report(notes=reader.report.notes))
        try:
            atlas = question.Atlas(sites, species, not study.unknown_infestation, own)
            questions[name] = atlas.resolve(request, study.folder)
        except InputError as error:
            reader.report.problems += [f"Plan {quoted(name)}: {problem}" for problem in error.problems]
    return questions


def _warehouse_info(study: Study, checksums: list[dict[str, str]]) -> pa.Table:
    return pa.table(
        {
            "format_version": pa.array([FORMAT_VERSION], pa.int32()),
            "product_version": [__version__],
            "settings": [study.to_json()],
            "inputs": [checksums],
        }
    )
