"""The command `refresh`: build the warehouse, or bring it up to date.

Finding that nothing has changed takes less time than importing Arrow and NumPy, so nothing here imports them early.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from duckdb import DuckDBPyConnection

from pyanalytics.inputs.report import log_note_rows
from pyanalytics.options.keywords import BySpecies, FileOrFrame, OneOrMore, StrPath, checked_keywords, settings_among
from pyanalytics.reports.blocks import as_html, as_text
from pyanalytics.reports.summaries.refresh import Summary, summarize
from pyanalytics.reports.summaries.rows import named_rows
from pyanalytics.study import project
from pyanalytics.study.settings import Study
from pyanalytics.study.study_file import load_study
from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.ledger import Ledger, last_recipe
from pyanalytics.warehouse.publishing import is_as_published, only_refresh

if TYPE_CHECKING:
    import pyarrow as pa

# The Arrow types of the columns of headline.sql.
HEADLINE = {
    "species": "string",
    "relative_budget": "double",
    "information": "string",
    "metric": "string",
    "regions": "int32",
    "median": "double",
    "lower_quartile": "double",
    "share_failed": "double",
    "decided_by_ties": "bool",
    "is_proven": "bool",
}


class _HeadlineTable:
    """A dataclass field that is given rows, and makes them an Arrow table when it is first read."""

    def __set__(self, refreshed: object, rows: "list[dict[str, object]] | pa.Table") -> None:
        vars(refreshed)["headline"] = rows

    def __get__(self, refreshed: object, _class: type) -> "pa.Table":
        if refreshed is None:
            # This is how a dataclass asks for the field's default.
            return None
        if isinstance(rows := vars(refreshed)["headline"], list):
            import pyarrow as pa

            self.__set__(refreshed, pa.Table.from_pylist(rows, pa.schema(HEADLINE)))
        return vars(refreshed)["headline"]


@dataclass(frozen=True)
class Refreshed:
    """Where the warehouse is, the names of the tables that were built anew, and the headline table.

    That holds each initial ranking's performance, at the study budget nearest 0.1.
    """

    warehouse: Path
    rebuilt: tuple[str, ...]
    headline: _HeadlineTable = _HeadlineTable()
    data_note: str | None = None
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


def _refresh(study: Study) -> Refreshed:
    # Through a link, the file that it points to is the one to replace.
    path = study.warehouse.resolve() if study.warehouse.is_symlink() else study.warehouse
    with only_refresh(path):
        recipe = project.recipe_of(study, path)
        if path.exists() and not study.rebuild:
            with reading(path) as connection:
                if _is_current(connection, path, recipe):
                    log_note_rows(named_rows(connection, "from input_notes"), most=None)
                    return _result(connection, study, rebuilt=())
        from pyanalytics.study.building import build_warehouse

        rebuilt = build_warehouse(study, path, recipe)
    with reading(path) as connection:
        return _result(connection, study, rebuilt)


def _is_current(connection: DuckDBPyConnection, path: Path, recipe: project.Recipe) -> bool:
    return last_recipe(connection) == recipe.whole and (is_as_published(path) or Ledger(connection).is_intact())


def _result(connection: DuckDBPyConnection, study: Study, rebuilt: tuple[str, ...]) -> Refreshed:
    headline = named_rows(connection, (project.SQL / "headline.sql").read_text("utf-8"))
    return Refreshed(study.warehouse, rebuilt, headline, study.data_note, summarize(connection, study.warehouse))
