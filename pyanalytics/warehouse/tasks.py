"""Run the tasks of a Python model. This is all that a worker, here or on a cluster, is asked to do."""

import inspect
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import lru_cache
from typing import Any

import pyarrow as pa

from pyanalytics.errors import PyanalyticsError
from pyanalytics.version import __version__
from pyanalytics.warehouse.models import Model


def submit_tasks(executor: Executor, model: Model, tasks: pa.Table) -> list[Future[pa.Table]]:
    """Hand over each row of `tasks`, in order."""
    # Each row is copied out. A slice would carry the whole table to the worker.
    rows = (pa.concat_batches(tasks.slice(row, 1).to_batches()) for row in range(tasks.num_rows))
    return [executor.submit(run_task, __version__, model.file, model.text, pa.table(row)) for row in rows]


def run_task(version: str, file: str, source: str, task: pa.Table) -> pa.Table:
    """Call the model's `run` with the columns of the one-row `task` that it names.

    The task's other columns, such as its key, are put beside each row of the result.
    The model travels as text, so a worker needs no access to the coordinator's files.
    """
    if version != __version__:
        raise PyanalyticsError(f"A worker has pyanalytics {__version__}. Install {version} there.")
    run = _load(file, source)
    wanted = {name: argument(task[name][0]) for name in inspect.signature(run).parameters}
    result = run(**wanted)
    for name in task.column_names:
        if name not in wanted:
            result = result.append_column(name, pa.repeat(task[name][0], result.num_rows))
    return result


@lru_cache(maxsize=32)
def _load(file: str, source: str) -> Callable[..., pa.Table]:
    namespace: dict[str, Any] = {"__name__": "model"}
    exec(compile(source, file, "exec"), namespace)
    run: Callable[..., pa.Table] = namespace["run"]
    return run


def argument(value: pa.Scalar) -> Any:
    """Turn a list of structs into an array for each field, and anything else into a plain value."""
    if pa.types.is_list(value.type) and pa.types.is_struct(value.type.value_type):
        records = value.values if value.is_valid else pa.array([], value.type.value_type)
        fields = zip(records.type.names, records.flatten(), strict=True)
        return {name: values.to_numpy(zero_copy_only=False) for name, values in fields}
    return value.as_py()
