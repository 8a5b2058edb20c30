"""Run the models that are out of date, each after those that it reads."""

import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace

import duckdb
import pyarrow as pa
from tqdm import tqdm

from pyanalytics.errors import InputError
from pyanalytics.warehouse import runs
from pyanalytics.warehouse.dispatch import Dispatcher, Job
from pyanalytics.warehouse.graph import Step, sorter
from pyanalytics.warehouse.ledger import LEDGER, Entry, Ledger, fingerprint
from pyanalytics.warehouse.models import SETTINGS, Model
from pyanalytics.warehouse.runs import RUNS, Run
from pyanalytics.warehouse.workers import Workers
from pyanalytics.warehouse.writing import Writer

PROGRESS = "{percentage:3.0f}%|{bar:30}| {elapsed} {desc}"


class _Bar(tqdm):  # type: ignore[type-arg]
    # tqdm's own lock is a semaphore of the system, which a worker that is stopped would leave behind.
    _lock = threading.RLock()


@dataclass(frozen=True)
class Built:
    """The names of the objects that a build made anew, and of those that no model makes any more."""

    rebuilt: tuple[str, ...]
    dropped: tuple[str, ...]


def build(
    connection: duckdb.DuckDBPyConnection,
    steps: dict[str, Step],
    sources: dict[str, pa.Table],
    workers: Workers,
    *,
    code: str,
    recipe: str,
    rebuild: bool,
) -> Built:
    """Bring a warehouse up to date. `code` fingerprints what Python models call, `recipe` the whole build.

    Each of the `sources` is taken out as it is stored, to free its memory.
    """
    ledger = Ledger(connection)
    made = {name for name, step in steps.items() if not step.model.is_stored}
    ledger.refuse_clashes({*made, RUNS})
    _ = ledger.edited
    dropped = sorted(ledger.ours.keys() - {*made, LEDGER, RUNS})
    for name in dropped:
        ledger.refuse_losing_columns(name, {})
        connection.execute(ledger.dropping(name))
    writer = Writer(connection, ledger)
    with closing(Dispatcher(connection, workers)) as dispatcher:
        builder = _Builder(writer, dispatcher, sources, code, rebuild)
        builder.run(steps)
    entries = {name: builder.entries[name] for name in made}
    record = runs.to_arrow(builder.runs, {name: step.reads for name, step in steps.items()})
    entries[RUNS] = Entry("table", "", writer.write(Step(runs.MODEL), record).digest)
    ledger.write(entries, "" if any(step.is_volatile for step in steps.values()) else recipe)
    return Built(tuple(name for name, run in builder.runs.items() if run.was_rebuilt), tuple(dropped))


class _Builder:
    def __init__(
        self, writer: Writer, dispatcher: Dispatcher, sources: dict[str, pa.Table], code: str, rebuild: bool
    ) -> None:
        self.writer, self.ledger, self.dispatcher = writer, writer.ledger, dispatcher
        self.sources, self.code, self.rebuild = sources, code, rebuild
        self.settings = sources[SETTINGS].to_pylist()[0]
        self.earlier = runs.earlier_runs(writer.connection) if self.ledger.is_current(RUNS, "") else {}
        self.empty = {name for name, table in sources.items() if not table.num_rows}
        self.entries: dict[str, Entry] = {}
        self.runs: dict[str, Run] = {}
        self.jobs: dict[str, Job] = {}

    def run(self, steps: dict[str, Step]) -> None:
        order = sorter(steps)
        with _Bar(total=len(steps), bar_format=PROGRESS, disable=None, leave=False) as bar:
            ready: set[str] = set()
            while order.is_active():
                ready.update(order.get_ready(), (name for name, job in self.jobs.items() if job.is_done))
                if ready:
                    name = min(ready, key=lambda name: (_urgency(steps[name]), name))
                    ready.remove(name)
                    bar.set_description_str(name)
                    with _blaming(steps[name].model):
                        (self._collect if name in self.jobs else self._start)(steps[name])
                    if name in self.entries:
                        order.done(name)
                        bar.update()
                    self.dispatcher.advance()
                else:
                    name, job = next(iter(self.jobs.items()))
                    bar.set_description_str(f"{name}: {len(job.results)} tasks done")
                    self.dispatcher.advance(patience=0.5)

    def _start(self, step: Step) -> None:
        model = step.model
        may_keep = model.kind != "source" and not step.is_volatile and not self.rebuild
        if model.is_stored:
            self._enter(step, "", Run())
        elif may_keep and self.ledger.is_current(model.name, self._fingerprint(step)):
            self.entries[model.name] = self.ledger.ours[model.name]
            self.runs[model.name] = self.earlier.get(model.name, Run())
        elif step.feature_sources and step.feature_sources <= self.empty:
            self._write(step, None, is_empty=True)
        elif model.kind == "python":
            self.jobs[model.name] = self.dispatcher.add(replace(model, sql=step.statement))
        else:
            self._write(step, self.sources.pop(model.name) if model.kind == "source" else None)

    def _collect(self, step: Step) -> None:
        job = self.jobs.pop(step.model.name)
        results = [job.results.pop(number) for number in range(job.sent)]
        rows = pa.concat_tables(results, promote_options="permissive").combine_chunks() if results else None
        del results
        self._write(step, rows, job.seconds)

    def _write(self, step: Step, rows: pa.Table | None, spent: float = 0, is_empty: bool = False) -> None:
        start = time.perf_counter()
        written = self.writer.write(step, rows, is_empty)
        self._enter(step, written.digest, Run(spent + time.perf_counter() - start, written.rows, True))

    def _enter(self, step: Step, digest: str, run: Run) -> None:
        """Record an object. One with no `digest` of its rows changes with whatever it is made from."""
        made_from = self._fingerprint(step)
        digest = digest or (uuid.uuid4().hex if step.is_volatile else made_from)
        self.entries[step.model.name], self.runs[step.model.name] = Entry(step.object_type, made_from, digest), run

    def _fingerprint(self, step: Step) -> str:
        """Hash a model with the contents of what it reads: a change that makes no difference goes no further."""
        upstream: dict[str, object] = {name: self.entries[name].digest for name in sorted(step.reads)}
        if SETTINGS in upstream and step.mentions is not None:
            mentioned = {name: value for name, value in self.settings.items() if name in step.mentions}
            upstream[SETTINGS] = mentioned or upstream[SETTINGS]
        return fingerprint(step.model.text, step.model.glossary, upstream, self.code)


def _urgency(step: Step) -> int:
    """Put Python models first, and then what costs nothing, so that the workers are busy while SQL runs here."""
    return {"python": 0, "source": 1, "view": 1, "macro": 1}.get(step.model.kind, 2)


@contextmanager
def _blaming(model: Model) -> Iterator[None]:
    """Name the file whose SQL is wrong. Running out of disk or memory is not its fault."""
    try:
        yield
    except (duckdb.ProgrammingError, duckdb.DataError, duckdb.NotSupportedError) as error:
        raise InputError(f"{model.file or model.name}: {error}") from None
