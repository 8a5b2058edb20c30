"""Run SQL side by side, in threads that each have a connection of their own to one warehouse."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from queue import SimpleQueue
from typing import Any, TypeVar

from duckdb import DuckDBPyConnection

from pyanalytics.warehouse.connections import second_connection

Result = TypeVar("Result")


class Sessions:
    """Does work in the order that it is submitted. Closing it interrupts whatever is still running."""

    def __init__(self, connection: DuckDBPyConnection, count: int) -> None:
        self._connections = [second_connection(connection) for _ in range(count)]
        self._idle: SimpleQueue[DuckDBPyConnection] = SimpleQueue()
        for each in self._connections:
            self._idle.put(each)
        self._threads = ThreadPoolExecutor(count)
        self._submitted: list[Future[Any]] = []

    def submit(self, work: Callable[..., Result], *arguments: object) -> Future[Result]:
        """Have `work` called with a connection and the `arguments`."""
        self._submitted.append(future := self._threads.submit(self._run, work, *arguments))
        return future

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        # An interrupt that comes between two statements is lost, so it is repeated.
        while running := [future for future in self._submitted if not future.done()]:
            for connection in self._connections:
                connection.interrupt()
            wait(running, timeout=0.05)
        for connection in self._connections:
            connection.close()

    def _run(self, work: Callable[..., Result], *arguments: object) -> Result:
        connection = self._idle.get()
        try:
            return work(connection, *arguments)
        finally:
            self._idle.put(connection)
