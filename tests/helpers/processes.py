"""Start real refreshes, and watch their processes."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

import psutil

from pyanalytics.synthetic.landscape import landscape
from tests.helpers.driving import COMMAND, flags

# Only a test that is about to fail waits this long.
PATIENCE = 90


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline, "The wait never ended."
        time.sleep(0.005)
    return result


def slow_study(folder):
    """Write inputs whose regions keep workers busy for a moment, and return their settings."""
    landscape([150, 120, 100, 80], 25, seed=2).write(folder)
    files = {name: folder / f"{name}.csv" for name in ("sites", "movements")}
    return files | {"infested": "zebra_mussel", "warehouse": folder / "warehouse.duckdb"}


def _heed_ctrl_c():
    """A shell's background job ignores SIGINT, and so would all that it starts."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def started(*command, **options):
    """Run a command in a session of its own, and leave nothing of it behind."""
    defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    if os.name == "posix":
        defaults |= {"preexec_fn": _heed_ctrl_c, "start_new_session": True}
    options = defaults | options
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            for member in alive(process):
                with suppress(psutil.NoSuchProcess):
                    member.kill()


def refreshing(settings, **options):
    return started(*COMMAND, "refresh", *flags(settings), **options)


def alive(leader):
    """List the live processes of a session, orphans included. Windows has no sessions, so there it lists a tree."""
    if os.name != "posix":
        return [] if leader.poll() is not None else [root := psutil.Process(leader.pid), *root.children(recursive=True)]
    found = []
    for process in psutil.process_iter():
        with suppress(psutil.NoSuchProcess, ProcessLookupError):
            if os.getsid(process.pid) == leader.pid and process.status() != psutil.STATUS_ZOMBIE:
                found.append(process)
    return found
