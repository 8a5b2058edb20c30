"""Run the models that are out of date, each after those that it reads."""

import uuid
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Never

import duckdb
import pyarrow as pa
from tqdm import tqdm

from pyanalytics.errors import InputError
from pyanalytics.warehouse.audits import check_key
from pyanalytics.warehouse.graph import SETTINGS, Step, sorter
from pyanalytics.warehouse.ledger import LEDGER, Entry, Ledger, fingerprint, table_digest
from pyanalytics.warehouse.models import Model
from pyanalytics.warehouse.quoting import identifier, literal
from pyanalytics.warehouse.tasks import submit_tasks
from pyanalytics.warehouse.workers import Workers

ARROW = "_incoming_arrow"
PROGRESS = "{percentage:3.0f}%|{bar:30}| {elapsed} {desc}"


@dataclass(frozen=True)
class Built:
    """The names of the objects that a build made anew, and of those that no model makes any more."""

    rebuilt: tuple[str, ...]
    dropped: tuple[str, ...]


def build(
    connection: duckdb.DuckDBPyConnection,
    steps: dict[str, Step],
    sources: Mapping[str, pa.Table],
    workers: Workers,
    *,
    code: str,
    recipe: str,
    rebuild: bool,
) -> Built:
    """Bring a warehouse up to date. `code` fingerprints what Python models call, `recipe` the whole build."""
    ledger = Ledger(connection)
    ledger.refuse_clashes(steps)
    dropped = sorted(ledger.ours.keys() - {*steps, LEDGER})
    for name in list(ledger.ours) if rebuild else dropped:
        ledger.drop(name)
    builder = _Builder(connection, ledger, sources, workers, code)
    builder.run(steps)
    ledger.write(builder.entries, "" if any(step.is_volatile for step in steps.values()) else recipe)
    return Built(tuple(builder.rebuilt), tuple(dropped))


class _Builder:
    def __init__(
        self,
        connection: duckdb.DuckDBPyConnection,
        ledger: Ledger,
        sources: Mapping[str, pa.Table],
        workers: Workers,
        code: str,
    ) -> None:
        self.connection, self.ledger, self.sources = connection, ledger, sources
        self.workers, self.code = workers, code
        self.entries: dict[str, Entry] = {}
        self.rebuilt: list[str] = []
        self.running: dict[str, list[Future[pa.Table]]] = {}

    def run(self, steps: dict[str, Step]) -> None:
        order = sorter(steps)
        with tqdm(total=len(steps), bar_format=PROGRESS, disable=None, leave=False) as bar:
            ready: list[str] = []
            while order.is_active():
                ready = sorted([*ready, *order.get_ready()], key=lambda name: (_urgency(steps[name]), name))
                name = ready.pop(0) if ready else self._await_a_model(bar)
                bar.set_description_str(name)
                with _blaming(steps[name].model):
                    (self._collect if name in self.running else self._start)(steps[name])
                if name in self.entries:
                    order.done(name)
                    bar.update()

    def _start(self, step: Step) -> None:
        model, name = step.model, identifier(step.model.name)
        may_keep = model.kind != "source" and not step.is_volatile
        if may_keep and self.ledger.is_current(model.name, self._fingerprint(step)):
            self.entries[model.name] = self.ledger.ours[model.name]
            return
        self.ledger.drop(model.name)
        match model.kind:
            case "python":
                tasks = self.connection.sql(step.statement).to_arrow_table()
                self.running[model.name] = submit_tasks(self.workers.executor, model, tasks)
                return
            case "source":
                self._with_arrow(self.sources[model.name], f"create table {name} as from {ARROW}")
            case "table":
                # On one line with the model's first, so that DuckDB's line numbers are the file's.
                self.connection.execute(f"create table {name} as from ({step.statement}\n) {_ordered(model)}")
            case "view":
                self.connection.execute(f"create view {name} as {step.statement}")
            case "macro":
                self.connection.execute(step.statement)
        self._finish(step)

    def _await_a_model(self, bar: "tqdm[Never]") -> str:
        """Wait until a Python model has all its results, and return its name. A failed task raises at once."""
        while True:
            for name, tasks in self.running.items():
                if len([task.result() for task in tasks if task.done()]) == len(tasks):
                    return name
            name, tasks = next(iter(self.running.items()))
            bar.set_description_str(f"{name}: {sum(task.done() for task in tasks)} of {len(tasks)} tasks")
            if wait(tasks, timeout=0.5, return_when=FIRST_EXCEPTION).not_done:
                self.workers.check()

    def _collect(self, step: Step) -> None:
        name = identifier(step.model.name)
        self.connection.execute(f"create table {name} ({step.model.columns})")
        if results := [task.result() for task in self.running.pop(step.model.name)]:
            table = pa.concat_tables(results, promote_options="permissive").combine_chunks()
            self._with_arrow(table, f"insert into {name} by name from {ARROW} {_ordered(step.model)}")
        self._finish(step)

    def _with_arrow(self, table: pa.Table, statement: str) -> None:
        self.connection.register(ARROW, table)
        self.connection.execute(statement)
        self.connection.unregister(ARROW)

    def _finish(self, step: Step) -> None:
        """Comment on a new object, check its key, and enter it in the ledger."""
        model, name = step.model, identifier(step.model.name)
        kind = step.object_type
        comments = [f"comment on {kind} {name} is {literal(model.description)}"]
        if model.kind != "macro":
            comments += [
                f"comment on column {name}.{identifier(column)} is {literal(description)}"
                for column in self.connection.sql(f"from {name}").columns
                if (description := model.describe(column))
            ]
        self.connection.execute(";".join(comments))
        digest = made_from = self._fingerprint(step)
        if kind == "table":
            check_key(self.connection, model)
            digest = table_digest(self.connection, model.name)
        elif step.is_volatile:
            digest = uuid.uuid4().hex
        self.entries[model.name] = Entry(kind, made_from, digest)
        self.rebuilt.append(model.name)

    def _fingerprint(self, step: Step) -> str:
        """Hash a model with the contents of what it reads: a change that makes no difference goes no further."""
        upstream: dict[str, object] = {name: self.entries[name].digest for name in sorted(step.reads)}
        if SETTINGS in upstream and step.mentions is not None:
            (settings,) = self.sources[SETTINGS].to_pylist()
            if mentioned := {name: value for name, value in settings.items() if name in step.mentions}:
                upstream[SETTINGS] = mentioned
        return fingerprint(step.model.text, step.model.glossary, upstream, self.code)


def _urgency(step: Step) -> int:
    """Put Python models first, and then what costs nothing, so that the workers are busy while SQL runs here."""
    return {"python": 0, "view": 1, "macro": 1}.get(step.model.kind, 2)


def _ordered(model: Model) -> str:
    return f"order by {', '.join(map(identifier, model.key))}" if model.key else ""


@contextmanager
def _blaming(model: Model) -> Iterator[None]:
    """Name the file whose SQL is wrong. Running out of disk or memory is not its fault."""
    try:
        yield
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
        raise InputError(f"{model.file or model.name}: {error}") from None
