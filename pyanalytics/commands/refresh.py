"""The command `refresh`: build the warehouse, or bring it up to date."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import pyarrow as pa

from pyanalytics.errors import listed
from pyanalytics.inputs.report import log_notes
from pyanalytics.options.frames import Frame, Source
from pyanalytics.options.keywords import BySpecies, FileOrFrame, OneOrMore, StrPath, checked_keywords, settings_among
from pyanalytics.reports.blocks import as_html, as_text
from pyanalytics.reports.summaries.refresh import Summary, summarize
from pyanalytics.study import project
from pyanalytics.study.settings import Study
from pyanalytics.study.study_file import load_study
from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.ledger import Ledger, fingerprint
from pyanalytics.warehouse.models import Model
from pyanalytics.warehouse.publishing import draft_of, only_refresh
from pyanalytics.warehouse.stored import plan_with_stored

MOST_DEFAULT_WORKERS = 8
# With movement files smaller than this, the work is done before worker processes would have started.
SMALL_STUDY_BYTES = 150_000
FEW_RECORDS_BYTES = 20_000_000
PRELOAD = ("pyanalytics.warehouse.tasks", "pyanalytics.optimize.optimum_curve", "pyanalytics.centrality.ranking")

log = logging.getLogger("pyanalytics")


@dataclass(frozen=True)
class Refreshed:
    """Where the warehouse is, the names of the tables that were built anew, and the headline table."""

    warehouse: Path
    rebuilt: tuple[str, ...]
    headline: pa.Table
    data_note: str | None
    _summary: Summary = field(default=Summary(), repr=False, compare=False)

    def __str__(self) -> str:
        return as_text(self._summary.whole)

    def _repr_html_(self) -> str:
        return as_html([f"Warehouse: {self.warehouse}", *self._summary.whole])


@checked_keywords
def refresh(
    study: StrPath | None = None,
    *,
    sites: FileOrFrame | None = None,
    movements: OneOrMore[FileOrFrame] | None = None,
    infested: OneOrMore[str] | None = None,
    infestations: FileOrFrame | None = None,
    as_of: int | None = None,
    uninfested: OneOrMore[str] | None = None,
    match_within: float | None = None,
    species_name: BySpecies | None = None,
    unknown_infestation: bool | None = None,
    costs: FileOrFrame | None = None,
    can_staff: str | None = None,
    unknown_sites: Literal["refuse", "drop"] | None = None,
    count_rows: bool | None = None,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    crs: str | int | None = None,
    data_note: str | None = None,
    inspections: OneOrMore[FileOrFrame] | None = None,
    timesheet: OneOrMore[FileOrFrame] | None = None,
    date_order: Literal["day-first", "month-first"] | None = None,
    season_dates: str | None = None,
    season_times: str | None = None,
    shifts: FileOrFrame | None = None,
    ramps: str | None = None,
    wage: float | None = None,
    estimate: bool | None = None,
    attraction: OneOrMore[str] | None = None,
    traffic: str | None = None,
    total_boats: float | None = None,
    forecast: int | None = None,
    suitability: BySpecies | None = None,
    seed: int | None = None,
    min_sites: int | None = None,
    relative_budgets: OneOrMore[float] | None = None,
    failure_threshold: float | None = None,
    self_trips: bool | None = None,
    recalculated: bool | None = None,
    time_limit: float | None = None,
    max_betweenness_sites: int | None = None,
    models: OneOrMore[StrPath] | None = None,
    warehouse: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    memory_limit: str | None = None,
    rebuild: bool | None = None,
    columns: Mapping[str, Mapping[str, str]] | None = None,
    plans: Mapping[str, Mapping[str, object]] | None = None,
) -> Refreshed:
    """Build the warehouse, or bring it up to date, as in `refresh(sites="lakes.csv", movements="boats.csv")`.

    `study` is a study.toml. The settings override it, and are the flags with underscores.
    """
    return _refresh(load_study(study, settings_among(locals(), "study")))


def _refresh(chosen: Study) -> Refreshed:
    models, checksums = project.load_models(chosen.models), project.input_checksums(chosen)
    code = project.code_fingerprint()
    # Through a link, the file that it points to is the one to replace.
    path = chosen.warehouse.resolve() if chosen.warehouse.is_symlink() else chosen.warehouse
    with only_refresh(path):
        # Only an analyst's models can read the analyst's objects, which are then part of the recipe.
        parts = [step.model for step in plan_with_stored(models, path).values()] if chosen.models else models
        recipe = fingerprint(code, [(m.name, m.text, m.glossary) for m in parts], chosen.to_json(), checksums)
        is_current = path.exists() and _is_current(path, recipe) and not chosen.rebuild
        rebuilt = () if is_current else _build(chosen, path, models, checksums, code, recipe)
    with reading(path) as connection:
        if is_current:
            log_notes(connection.table("input_notes").to_arrow_table(), most=None)
        headline = connection.sql((project.SQL / "headline.sql").read_text("utf-8")).to_arrow_table()
        summary = summarize(connection, chosen.warehouse)
    return Refreshed(chosen.warehouse, rebuilt, headline, chosen.data_note, summary)


def _is_current(path: Path, recipe: str) -> bool:
    with reading(path) as connection:
        return Ledger(connection).is_complete(recipe)


def _build(
    study: Study, path: Path, models: list[Model], checksums: list[dict[str, str]], code: str, recipe: str
) -> tuple[str, ...]:
    # Imported here, so that a refresh with nothing to do does not wait for them.
    from pyanalytics.study.sources import read_sources
    from pyanalytics.warehouse.audits import run_audits
    from pyanalytics.warehouse.build import build
    from pyanalytics.warehouse.workers import open_workers

    is_small = _is_small(study)
    with open_workers(study.workers or (1 if is_small else _cores()), study.scheduler, PRELOAD) as workers:
        steps = plan_with_stored(models, path if study.models else None)
        sources = read_sources(study, checksums)
        log_notes(sources["input_notes"], most=None)
        # Sharing out a small query among threads takes more work than the query does.
        with draft_of(path, study.memory_limit, threads=1 if is_small else None) as connection:
            built = build(connection, steps, sources, workers, code=code, recipe=recipe, rebuild=study.rebuild)
            run_audits(connection, project.load_audits())
    if built.dropped:
        log.warning("No model makes %s any more, so it was dropped.", listed(built.dropped))
    return built.rebuilt


def _is_small(study: Study) -> bool:
    # An estimate or a forecast grows with the sites, however few the movements.
    inputs = [*study.movements, *[study.sites] * bool(study.estimate or study.forecast)]
    records = [*study.inspections, *study.timesheet]
    return (
        all(_bytes_of(file) < SMALL_STUDY_BYTES for file in inputs) and sum(map(_bytes_of, records)) < FEW_RECORDS_BYTES
    )


def _cores() -> int:
    from loky import cpu_count

    return min(int(cpu_count()), MOST_DEFAULT_WORKERS)


def _bytes_of(source: Source | None) -> float:
    if isinstance(source, Frame):
        return float(source.table.nbytes)
    return source.stat().st_size if source and source.is_file() else float("inf")
