"""What a refresh ends on: what was read, the answer, how far to trust it, and the next command."""

import logging
import os
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from pyanalytics.errors import InputError, counted
from pyanalytics.reports.blocks import Block
from pyanalytics.reports.summaries import estimate, forecast, inputs, stations, study
from pyanalytics.reports.summaries.rows import named_rows
from pyanalytics.reports.summaries.stations import Answer
from pyanalytics.reports.summaries.wording import first_few
from pyanalytics.study.settings import Study
from pyanalytics.study.study_file import warehouse_of
from pyanalytics.warehouse.connections import read_settings

PROOFS = "select count(*), count(*) filter (where status <> 'optimal') from optima"
LARGE_AND_STAFFED = """
    select coalesce(name, site_id)
    from large_waters
    where site_id in (select site_id from optimal_site_runs union all select site_id from plan_sites)
    order by size desc, site_id
"""
# The gravest come first: a missing study, then notes on the inputs, unproven plans, and rankings that were skipped.
STUDY_NOTES = """
    select message
    from study_notes
    order by topic <> 'no_study', topic like '%skipped', topic like '%time_limit', topic, species
"""

log = logging.getLogger("pyanalytics")


@dataclass(frozen=True)
class Summary:
    """The `screen` is short enough for a terminal. The `details` come before it, for whoever asks for them."""

    screen: tuple[Block, ...] = ()
    details: tuple[Block, ...] = ()

    @property
    def whole(self) -> tuple[Block, ...]:
        return (*self.details, *self.screen)


def summarize(connection: DuckDBPyConnection, warehouse: Path) -> Summary:
    """Sum up a warehouse, and log what it says must be known before its results are trusted."""
    settings = read_settings(connection)
    for (message,) in connection.execute(STUDY_NOTES).fetchall():
        log.warning("%s", message)
    read = [settings["data_note"]] * bool(settings["data_note"]) + inputs.headlines(connection)
    trust = _optimality(connection, settings["estimate"])
    details = study.summarize(connection, settings["estimate"])
    info = named_rows(connection, "from estimate_info")[0] if settings["estimate"] else {}

    answer = stations.measured_season(connection)
    # Without infestation data a roster counts every boat, wherever it goes, so the routes play no part in it.
    needs_routes = not (answer and settings["unknown_infestation"])
    if answer is None and settings["unknown_infestation"]:
        answer = stations.busiest_sites(connection)
    answer = answer or stations.best_stations(connection, bool(info.get("is_relative")))
    if info:
        basis, caveats = estimate.headlines(info), estimate.trust(connection, info)
        details += estimate.details(connection, info)
        if needs_routes:
            read, trust = read + basis, trust + caveats
        else:
            details.append(basis + caveats)
    trust += (
        _large_waters(connection) if needs_routes else ["Infestation is unknown, so a roster counts every boat alike."]
    )

    screen = [read, *(answer.blocks if answer else []), trust]
    if settings["forecast"]:
        screen.append(forecast.headlines(connection))
        details += forecast.summarize(connection)
    screen.append(_next_commands(answer, warehouse))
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
    where = [] if _is_default(warehouse) else ["--warehouse", _from_here(warehouse)]
    commands = [["plan", *answer.plan], ["dashboard"]] if answer and answer.plan else [["query", "from regions"]]
    return ["Next:", *(" ".join(["  pyanalytics", *map(_as_typed, command + where)]) for command in commands)]


def _is_default(warehouse: Path) -> bool:
    """Say whether a command with no flag reads this warehouse. A study.toml in this folder may name another."""
    try:
        return warehouse == Study.warehouse == warehouse_of(None, None)
    except InputError:
        return False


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
