"""Build a study's warehouse: read its files, run the models, audit the result and publish it."""

import logging
from contextlib import suppress
from pathlib import Path

from pyanalytics.errors import InputError, listed
from pyanalytics.inputs.formats.paths import locate
from pyanalytics.inputs.report import log_notes
from pyanalytics.options.frames import Frame, Source
from pyanalytics.study import project
from pyanalytics.study.settings import Study
from pyanalytics.warehouse.publishing import draft_of
from pyanalytics.warehouse.stored import plan_with_stored
from pyanalytics.warehouse.workers import open_workers

MOST_DEFAULT_WORKERS = 8
# With inputs smaller than these, the work is done before worker processes would have started.
SMALL_NETWORK_BYTES, SMALL_RECORDS_BYTES = 150_000, 20_000_000
# With fewer sites, sharing out a query among DuckDB's threads takes more work than the query does.
FEW_SITES = 500
PRELOAD = (
    "scipy.optimize",
    "pyanalytics.warehouse.tasks",
    "pyanalytics.optimize.optimum_curve",
    "pyanalytics.centrality.ranking",
    "pyanalytics.numerics.machine_code",
)

log = logging.getLogger("pyanalytics")


def build_warehouse(study: Study, path: Path, recipe: project.Recipe) -> tuple[str, ...]:
    """Bring the warehouse at `path` up to date, and name the models that were built. Call inside `only_refresh`."""
    is_small = _is_small(study)
    with open_workers(study.workers or (1 if is_small else _cores()), study.scheduler, PRELOAD) as workers:
        # Imported only now, while the workers start.
        from pyanalytics.study.sources import read_sources
        from pyanalytics.warehouse.audits import run_audits
        from pyanalytics.warehouse.build import build

        steps = plan_with_stored(project.load_models(study.models), path if study.models else None)
        sources = read_sources(study, recipe.checksums)
        log_notes(sources["input_notes"], most=None)
        threads = 1 if is_small and sources["input_sites"].num_rows < FEW_SITES else None
        with draft_of(path, study.memory_limit, threads) as connection:
            built = build(
                connection, steps, sources, workers, code=recipe.code, recipe=recipe.whole, rebuild=study.rebuild
            )
            run_audits(connection, project.load_audits())
    if built.dropped:
        log.warning("No model makes %s any more, so it was dropped.", listed(built.dropped))
    return built.rebuilt


def _is_small(study: Study) -> bool:
    # An estimate or a forecast grows with the sites, however few the movements.
    networks = [*study.movements, *[study.sites] * bool(study.estimate or study.forecast)]
    records = sum(map(_bytes_of, [*study.inspections, *study.timesheet]))
    return records < SMALL_RECORDS_BYTES and all(_bytes_of(source) < SMALL_NETWORK_BYTES for source in networks)


def _cores() -> int:
    from loky import cpu_count

    return min(int(cpu_count()), MOST_DEFAULT_WORKERS)


def _bytes_of(source: Source | None) -> float:
    if isinstance(source, Frame):
        return float(source.table.nbytes)
    # A workbook's sheet counts as the whole file. One that is missing is left for its reader to report.
    with suppress(InputError):
        return locate(source)[0].stat().st_size if source else 0
    return 0
