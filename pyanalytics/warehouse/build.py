"""Run the models that are out of date, each after those that it reads, and independent ones side by side."""

import threading
import uuid
from concurrent.futures import Future
from contextlib import closing
from dataclasses import dataclass, replace

import pyarrow as pa
from duckdb import DuckDBPyConnection
from tqdm import tqdm

from pyanalytics.warehouse import runs
from pyanalytics.warehouse.dispatch import Dispatcher, Job
from pyanalytics.warehouse.graph import Step, longest_chains, sorter
from pyanalytics.warehouse.ledger import LEDGER, Entry, Ledger, fingerprint
from pyanalytics.warehouse.models import RUNS, SETTINGS
from pyanalytics.warehouse.runs import Run
from pyanalytics.warehouse.sessions import Sessions
from pyanalytics.warehouse.workers import Workers
from pyanalytics.warehouse.writing import write

# With larger sources each query keeps every core busy by itself, and a second beside it only adds to the memory.
LARGE_BYTES = 100_000_000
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
    connection: DuckDBPyConnection,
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
    made = [name for name in sorter(steps).static_order() if not steps[name].model.is_stored]
    ledger.refuse_clashes({*made, RUNS})
    dropped = sorted(ledger.ours.keys() - {*made, LEDGER, RUNS})
    for name in dropped:
        ledger.refuse_losing_columns(name, {})
        connection.execute(ledger.dropping(name))
    earlier = runs.earlier_runs(connection) if ledger.is_current(RUNS, "") else {}
    count = 2 if sum(table.nbytes for table in sources.values()) < LARGE_BYTES else 1
    with closing(Sessions(connection, count)) as sessions, closing(Dispatcher(connection, workers)) as dispatcher:
        builder = _Builder(ledger, sessions, dispatcher, sources, earlier, code, rebuild)
        builder.run(steps)
    entries = {name: builder.entries[name] for name in made}
    record = runs.to_arrow(builder.runs, {name: step.reads for name, step in steps.items()})
    entries[RUNS] = Entry("table", "", write(connection, ledger, Step(runs.MODEL), record).digest)
    ledger.write(connection, entries, "" if any(step.is_volatile for step in steps.values()) else recipe)
    return Built(tuple(name for name in made if builder.runs[name].was_rebuilt), tuple(dropped))


@dataclass
class _Builder:
    """Starts each step once those that it reads are done. `sessions` write tables, and `dispatcher` runs tasks."""

    ledger: Ledger
    sessions: Sessions
    dispatcher: Dispatcher
    sources: dict[str, pa.Table]
    earlier: dict[str, Run]
    code: str
    rebuild: bool

    def __post_init__(self) -> None:
        self.settings = self.sources[SETTINGS].to_pylist()[0]
        self.empty_sources = {name for name, table in self.sources.items() if not table.num_rows}
        self.entries: dict[str, Entry] = {}
        self.runs: dict[str, Run] = {}
        self.jobs: dict[str, Job] = {}
        self.writes: dict[str, Future[Run]] = {}

    def run(self, steps: dict[str, Step]) -> None:
        order, priority = sorter(steps), longest_chains(steps)
        order.prepare()
        # Most models share one long glossary, which is hashed just once.
        glossaries = {id(step.model.glossary): step.model.glossary for step in steps.values()}
        self.glossary_hashes = {key: fingerprint(glossary) for key, glossary in glossaries.items()}
        started: list[str] = []
        with _Bar(total=len(steps), bar_format=PROGRESS, disable=None, miniters=0, leave=False) as bar:
            while order.is_active():
                for name in sorted(order.get_ready(), key=lambda name: (-priority[name], name)):
                    started.append(name)
                    self._start(steps[name])
                finished = [name for name in started if self._is_finished(steps[name])]
                started = [name for name in started if name not in finished]
                order.done(*finished)
                bar.set_description_str(", ".join(started[:2]), refresh=False)
                bar.update(len(finished))
                if not finished:
                    self.dispatcher.advance(timeout=0.5, or_until=self.writes.values())

    def _start(self, step: Step) -> None:
        model = step.model
        may_keep = model.kind != "source" and not step.is_volatile and not self.rebuild
        if model.is_stored:
            self._enter(step, Run())
        elif may_keep and self.ledger.is_current(model.name, self._fingerprint(step)):
            self.entries[model.name] = self.ledger.ours[model.name]
            self.runs[model.name] = self.earlier.get(model.name, Run())
        elif step.feature_sources and step.feature_sources <= self.empty_sources:
            self._write(step, None, is_empty=True)
        elif model.kind == "python":
            self.jobs[model.name] = self.dispatcher.add(replace(model, sql=step.statement))
        else:
            self._write(step, self.sources.pop(model.name) if model.kind == "source" else None)

    def _is_finished(self, step: Step) -> bool:
        """Move a step on, from its tasks to its table and from there to the record, and say whether it is through."""
        name = step.model.name
        if name in self.writes and self.writes[name].done():
            run, job = self.writes.pop(name).result(), self.jobs.pop(name, None)
            self._enter(step, replace(run, seconds=job.seconds + (run.seconds or 0)) if job else run)
        elif name not in self.writes and name in self.jobs and self.jobs[name].is_done:
            self._write(step, self.jobs[name].take_rows())
        return name in self.entries

    def _write(self, step: Step, arrow: pa.Table | None, is_empty: bool = False) -> None:
        self.writes[step.model.name] = self.sessions.submit(write, self.ledger, step, arrow, is_empty)

    def _enter(self, step: Step, run: Run) -> None:
        """Record an object. One with no digest of its rows changes with whatever it is made from."""
        made_from = self._fingerprint(step)
        digest = run.digest or (uuid.uuid4().hex if step.is_volatile else made_from)
        self.entries[step.model.name], self.runs[step.model.name] = Entry(step.object_type, made_from, digest), run

    def _fingerprint(self, step: Step) -> str:
        """Hash a model with the contents of what it reads: a change that makes no difference goes no further."""
        upstream: dict[str, object] = {name: self.entries[name].digest for name in sorted(step.reads)}
        if SETTINGS in upstream and step.mentions is not None:
            mentioned = {name: value for name, value in self.settings.items() if name in step.mentions}
            upstream[SETTINGS] = mentioned or upstream[SETTINGS]
        return fingerprint(step.model.text, self.glossary_hashes[id(step.model.glossary)], upstream, self.code)
