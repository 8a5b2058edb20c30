"""What a refresh ends on: what was read, the answer, how far to trust it, and the next command."""

import logging
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.errors import counted
from pyanalytics.reports.blocks import Block
from pyanalytics.reports.summaries import estimate, forecast, inputs, stations, study
from pyanalytics.reports.summaries.stations import Answer
from pyanalytics.reports.summaries.wording import first_few
from pyanalytics.study.settings import Study
from pyanalytics.study.study_file import DEFAULT_STUDY
from pyanalytics.warehouse.connections import read_settings

PROOFS = "select count(*), count(*) filter (where status <> 'optimal') from optima"
LARGE_AND_STAFFED = """
    select coalesce(name, site_id)
    from large_waters
    where site_id in (select site_id from optimal_site_runs union all select site_id from plan_sites)
    order by size desc, site_id
"""
# A study that is missing matters more than one that is unproven, and that more than a ranking that was skipped.
STUDY_NOTES = "select message from study_notes order by topic <> 'no_study', topic like '%skipped', topic, species"

log = logging.getLogger("pyanalytics")


@dataclass(frozen=True)
class Summary:
    """The `screen` is short enough for a terminal. The `details` come before it, for whoever asks for them."""

    screen: tuple[Block, ...] = ()
    details: tuple[Block, ...] = ()

    @property
    def whole(self) -> tuple[Block, ...]:
        return (*self.details, *self.screen)


def summarize(connection: DuckDBPyConnection, headline: pa.Table, warehouse: Path) -> Summary:
    """Sum up a warehouse, and log what it says must be known before its results are trusted."""
    settings = read_settings(connection)
    for (message,) in connection.execute(STUDY_NOTES).fetchall():
        log.warning("%s", message)
    answer = (stations.busiest_sites if settings["unknown_infestation"] else stations.best_stations)(connection)
    note = [settings["data_note"]] if settings["data_note"] else []
    screen = [
        [*note, *inputs.headlines(connection), *estimate.headlines(connection)],
        *(answer.blocks if answer else []),
        [*_optimality(connection, settings["estimate"]), *estimate.trust(connection), *_large_waters(connection)],
        _next_commands(answer, warehouse),
    ]
    details = [*estimate.summarize(connection), *study.summarize(connection, headline), *forecast.summarize(connection)]
    return Summary(tuple(filter(None, screen)), tuple(filter(None, details)))


def _optimality(connection: DuckDBPyConnection, is_estimated: bool) -> list[str]:
    ((plans, unproven),) = connection.execute(PROOFS).fetchall()
    if unproven:
        return [f"{unproven:,} of the {plans:,} best plans are unproven, because the time limit was reached."]
    if plans and not is_estimated:
        return ["Each plan is proven best for the movements that were read, and is only as good as they are."]
    return []


def _large_waters(connection: DuckDBPyConnection) -> list[str]:
    names = [name for (name,) in connection.execute(LARGE_AND_STAFFED).fetchall()]
    if not names:
        return []
    waters = "a water" if len(names) == 1 else counted(len(names), "water")
    return [
        first_few(f"The plans staff {waters} far larger than the rest: ", names),
        "One station is assumed to meet all of a water's boats. Rule it out with --can-staff, or pass its --ramps.",
    ]


def _next_commands(answer: Answer | None, warehouse: Path) -> list[str]:
    # With no flag, a command reads the warehouse that the study.toml in this folder names, which may be another.
    is_default = warehouse == Study.warehouse and not DEFAULT_STUDY.is_file()
    where = [] if is_default else ["--warehouse", _from_here(warehouse)]
    commands = [["plan", *answer.plan], ["dashboard"]] if answer else [["query", "from regions"]]
    return ["Next:", *(" ".join(["  pyanalytics", *map(_as_typed, command + where)]) for command in commands)]


def _from_here(path: Path) -> str:
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)


def _as_typed(argument: str) -> str:
    """Quote an argument for a shell, with double quotes where they are safe, as only those work on Windows too.

    >>> print(_as_typed("crow wing"), _as_typed("--region"))
    "crow wing" --region
    """
    if re.fullmatch(r"[\w./:-]+", argument):
        return argument
    return shlex.quote(argument) if os.name != "nt" and re.search(r'["$`\\!]', argument) else f'"{argument}"'
