"""The command `plan`: answer a request from a warehouse, without changing it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypeAlias

from duckdb import DuckDBPyConnection

from pyanalytics.centrality.strategies import LevelName, MetricName
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.report import log_notes
from pyanalytics.options.fields import parse_options
from pyanalytics.options.keywords import FileOrFrame, OneOrMore, StrPath, checked_keywords, settings_among
from pyanalytics.options.parsers import with_decimal_comma
from pyanalytics.planning import provenance
from pyanalytics.planning.answer import answer
from pyanalytics.planning.question import Question
from pyanalytics.planning.request import Request
from pyanalytics.planning.results import Plan
from pyanalytics.reports.plans.text import readable
from pyanalytics.study.project import checksums_of
from pyanalytics.study.settings import Study
from pyanalytics.study.stored_areas import areas_of
from pyanalytics.study.study_file import warehouse_of
from pyanalytics.version import __version__
from pyanalytics.warehouse.connections import read_settings, reading

Rows: TypeAlias = Sequence[Mapping[str, object]]
CHANCES = "select site_id, share_chosen from station_chances where species = ? and region = ? and stations = ?"
TO_SURVEY = """
    select coalesce(sites.name, site_id)
    from survey_priorities
    inner join sites using (site_id)
    where list_contains(?, survey_priorities.species) and list_contains(?, survey_priorities.region)
    group by site_id, sites.name
    order by stable_sum(survey_priorities.boats_in_doubt) desc, site_id
    limit 3
"""


@checked_keywords
def plan(
    warehouse: StrPath | None = None,
    *,
    study: StrPath | None = None,
    region: OneOrMore[str] | None = None,
    all_regions: bool | None = None,
    species: OneOrMore[str] | None = None,
    stations: int | None = None,
    money: float | None = None,
    target: float | None = None,
    hours: float | None = None,
    wage: float | None = None,
    shifts: FileOrFrame | Rows | None = None,
    ramps: str | None = None,
    compliance: float | None = None,
    min_hours: OneOrMore[str] | Mapping[str, float] | None = None,
    roster: FileOrFrame | Rows | None = None,
    protect: str | None = None,
    keep_current: bool | None = None,
    costs: FileOrFrame | Rows | None = None,
    lock_in: OneOrMore[FileOrFrame | int] | None = None,
    lock_out: OneOrMore[FileOrFrame | int] | None = None,
    outbound: bool | None = None,
    alternatives: int | None = None,
    differ_by: int | None = None,
    explain: bool | None = None,
    metric: MetricName | None = None,
    information: LevelName | None = None,
    time_limit: float | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
) -> Plan:
    """Find the best stations or roster for an area, as in `plan(region="cass", hours=4000)`.

    The options are the flags of `pyanalytics plan` with underscores. The warehouse is by default that of study.toml.
    """
    options = settings_among(locals(), "warehouse", "study", "encoding", "decimal")
    if decimal == "comma":
        options |= {name: with_decimal_comma(options[name]) for name in options.keys() & {"money", "hours", "wage"}}
    request = Request(**parse_options(Request, options))
    spelling = parse_options(Study, {"encoding": encoding, "decimal": decimal})
    path = warehouse_of(warehouse, study)
    with reading(path) as connection:
        settings, inputs = read_settings(connection), _inputs(connection, path, request)
        # The study's own files have its headers, and a plan that was downloaded has ours.
        reader = Reader(**spelling, columns=inputs["warehouse_settings"]["columns"], requires_mapped=False)
        (area,) = areas_of(connection, [request], reader)
        log_notes(reader.report.to_arrow(), most=None)
        asked = area.question
        estimate = _estimate(connection, asked) if settings.get("estimate") else None
    # The warehouse is closed before the search, which would keep a refresh waiting.
    found = answer(area)
    if estimate:
        found = provenance.as_estimated(found, *estimate)
    notes = (*found.notes, *filter(None, [settings["data_note"]]))
    return readable(replace(found, notes=notes, request=provenance.recorded(request, asked) | spelling, inputs=inputs))


def _inputs(connection: DuckDBPyConnection, path: Path, request: Request) -> dict[str, Any]:
    ((built_by, settings, files),) = connection.execute(
        "select product_version, settings, inputs from warehouse_info"
    ).fetchall()
    return {
        "product_version": __version__,
        "warehouse": path.name,
        "warehouse_version": built_by,
        "warehouse_settings": json.loads(settings),
        "warehouse_files": files,
        "request_files": checksums_of(request.input_files(Path())),
    }


def _estimate(connection: DuckDBPyConnection, asked: Question) -> tuple[bool, dict[str, float], list[str]]:
    """Say whether an estimate's counts are relative, and what is stored of its uncertainty."""
    ((is_relative,),) = connection.execute("select is_relative from estimate_settings").fetchall()
    chances = []
    if provenance.has_chances(asked):
        chances = connection.execute(CHANCES, [*asked.species, *asked.regions, asked.stations]).fetchall()
    to_survey = [name for (name,) in connection.execute(TO_SURVEY, [asked.species, asked.regions]).fetchall()]
    return is_relative, dict(chances), to_survey
