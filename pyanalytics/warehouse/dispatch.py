"""Feed the tasks of Python models to the workers, a few at a time, so that their inputs are never all in memory."""

import time
from collections import deque
from collections.abc import Collection, Generator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection

from pyanalytics.version import __version__
from pyanalytics.warehouse.connections import blaming, second_connection
from pyanalytics.warehouse.models import Model
from pyanalytics.warehouse.tasks import run_task
from pyanalytics.warehouse.workers import Workers

# The inputs that may wait for a worker: enough to keep them all busy while the next model's query runs here.
WAITING_BYTES = 32_000_000
WAITING_TASKS = 64


@dataclass
class Job:
    """The tasks of a model, and their results so far, by the tasks' numbers."""

    model: Model
    tasks: Generator[pa.Table, None, None]
    sent: int = 0
    is_all_sent: bool = False
    results: dict[int, pa.Table] = field(default_factory=dict)
    seconds: float = 0.0

    @property
    def is_done(self) -> bool:
        return self.is_all_sent and len(self.results) == self.sent

    def take_rows(self) -> pa.Table | None:
        """Hand over the results as one table, in the tasks' order."""
        results = [self.results.pop(number) for number in range(self.sent)]
        return pa.concat_tables(results, promote_options="permissive").combine_chunks() if results else None


class Dispatcher:
    """Runs models' tasks in the order given. It has no thread, so call `advance` again and again."""

    def __init__(self, connection: DuckDBPyConnection, workers: Workers) -> None:
        self._connection, self._workers = connection, workers
        self._queue: deque[Job] = deque()
        self._out: dict[Future[tuple[pa.Table, float]], tuple[Job, int, int]] = {}

    def add(self, model: Model) -> Job:
        job = Job(model, self._tasks(model))
        self._queue.append(job)
        return job

    def advance(self, timeout: float, or_until: Collection[Future[Any]] = ()) -> None:
        """Send a task if there is room. Otherwise wait up to `timeout` seconds for a result, or for one of `or_until`.

        Then take the results that are in. A failed task raises.
        """
        waiting = sum(size for _, _, size in self._out.values())
        extra = len(self._out) - self._workers.count
        if self._queue and (extra <= 0 or (waiting < WAITING_BYTES and extra < WAITING_TASKS)):
            self._send(self._queue[0])
        elif not wait([*self._out, *or_until], timeout, FIRST_COMPLETED).done and self._out:
            self._workers.check()
        for future in [future for future in self._out if future.done()]:
            job, number, _ = self._out.pop(future)
            job.results[number], seconds = future.result()
            job.seconds += seconds

    def close(self) -> None:
        """Let go of the query that is being read, which would keep the database open."""
        for job in self._queue:
            job.tasks.close()

    def _send(self, job: Job) -> None:
        """Send a job's next task, if it has one."""
        start = time.perf_counter()
        task = next(job.tasks, None)
        job.seconds += time.perf_counter() - start
        if task is None:
            self._queue.popleft().is_all_sent = True
            return
        future = self._workers.executor.submit(run_task, __version__, job.model.file, job.model.text, task)
        self._out[future] = job, job.sent, task.nbytes
        job.sent += 1

    def _tasks(self, model: Model) -> Generator[pa.Table, None, None]:
        with second_connection(self._connection) as cursor, blaming(model.file):
            for row in cursor.sql(model.sql).to_arrow_reader(1):
                yield pa.table(row)
