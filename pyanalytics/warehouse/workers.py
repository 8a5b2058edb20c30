"""Where tasks run: in this process, in a pool of processes, or on a Dask cluster."""

import ctypes
import gc
import importlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError, Executor, Future
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any, TypeVar

from pyanalytics.errors import InputError, PyanalyticsError
from pyanalytics.warehouse.without_pandas import hide_pandas

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
CONNECT_SECONDS = 10
WAIT_FOR_WORKER_SECONDS = 60
PR_SET_PDEATHSIG = 1

Result = TypeVar("Result")


@dataclass(frozen=True)
class Workers:
    """An executor, how many tasks it runs at once, and a `check` that raises if waiting for them is in vain."""

    executor: Executor
    count: int = 1
    check: Callable[[], None] = lambda: None


def open_workers(count: int, scheduler: str | None, preload: Sequence[str]) -> AbstractContextManager[Workers]:
    """Start workers. Local ones import the modules in `preload` while the caller gets on with its work."""
    if scheduler is not None:
        return _cluster(scheduler)
    return nullcontext(Workers(_ThisProcess())) if count == 1 else _pool(count, preload)


@contextmanager
def in_another_process(work: Callable[[], Result]) -> Iterator[Future[Result]]:
    """Start `work`, while the caller gets on with its own. Leaving the block stops it."""
    with _pool(1, ()) as workers:
        yield workers.executor.submit(work)


class _ThisProcess(Executor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        future: Future[Any] = Future()
        future.set_result(fn(*args, **kwargs))
        return future


@contextmanager
def _pool(count: int, preload: Sequence[str]) -> Iterator[Workers]:
    # Unlike multiprocessing, loky does not run the caller's script again in each worker.
    from loky import ProcessPoolExecutor

    pool = ProcessPoolExecutor(count, initializer=_start_worker, initargs=(os.getpid(), preload), env=ONE_THREAD)
    try:
        pool.submit(int)
        yield Workers(pool, count)
    except BrokenExecutor:
        raise PyanalyticsError(
            "A worker process died, perhaps for lack of memory. Try again, or with fewer --workers."
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


def _start_worker(parent: int, preload: Sequence[str]) -> None:
    # The console sends Ctrl-C, and on Windows Ctrl-Break, to every process. The parent alone acts on them.
    for number in (signal.SIGINT, getattr(signal, "SIGBREAK", signal.SIGINT)):
        signal.signal(number, signal.SIG_IGN)
    # HiGHS can print to stdout, which is kept for results.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    if sys.platform == "linux":
        # The thread below cannot act while rustworkx holds the GIL. The kernel can.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    if sys.platform != "win32":
        # Whenever the parent has SQL to run, the tasks that follow are waiting for it.
        os.nice(5)
    hide_pandas()
    # Modules live as long as the worker, so searching them for garbage, now or later, is time lost.
    gc.disable()
    for module in preload:
        importlib.import_module(module)
    gc.freeze()
    gc.enable()


def _exit_with(parent: int) -> None:
    import psutil

    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.2)
    os._exit(1)


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError('--scheduler needs the dask extra. From a clone: pip install ".[dask]"') from None
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: no Dask scheduler answers at {address} ({error}).") from None

    def check() -> None:
        try:
            client.wait_for_workers(1, timeout=WAIT_FOR_WORKER_SECONDS)
        except OSError:
            raise PyanalyticsError(f"The cluster at {address} has no worker, or has stopped.") from None

    with client:
        try:
            yield Workers(client.get_executor(pure=False), sum(client.nthreads().values()), check)
        except (KilledWorker, CancelledError) as error:
            raise PyanalyticsError(f"The cluster at {address} could not finish a task: {error}") from None
