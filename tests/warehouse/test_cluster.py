"""A real Dask scheduler and two worker processes, all on loopback."""

import ctypes
import json
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from pyanalytics import refresh
from tests.helpers import ponds
from tests.helpers.driving import contents, refusal
from tests.helpers.processes import refreshing, slow_study, started, wait_until

distributed = pytest.importorskip("distributed")
# Dask waits for five equal readings of Windows' coarse clock. Wine's clock is finer, so there it waits for ever.
pytestmark = pytest.mark.skipif(
    sys.platform == "win32" and hasattr(ctypes.cdll.ntdll, "wine_get_version"), reason="Dask hangs on Wine's clock"
)
DASK = [sys.executable, "-m", "dask"]
LOOPBACK = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def test_a_cluster_that_loses_a_worker_midway_gives_the_same_tables(tmp_path):
    settings, card = slow_study(tmp_path), tmp_path / "scheduler.json"
    with ExitStack() as stack:
        stack.enter_context(started(*DASK, "scheduler", *LOOPBACK, "--port=0", "--scheduler-file", card, **QUIET))
        wait_until(lambda: card.exists() and card.read_text().endswith("}"))
        address = json.loads(card.read_text())["address"]
        worker = [*DASK, "worker", address, *LOOPBACK, "--nthreads=1", "--no-nanny"]
        doomed, _ = (stack.enter_context(started(*worker, f"--name={name}", **QUIET)) for name in ("doomed", "other"))
        client = stack.enter_context(distributed.Client(address, set_as_default=False))
        client.wait_for_workers(2)
        workers = client.scheduler_info()["workers"]
        (doomed_address,) = (at for at in workers if workers[at]["name"] == "doomed")

        process = stack.enter_context(refreshing(settings | {"scheduler": address}))
        wait_until(lambda: len(client.processing()[doomed_address]) > 1)
        doomed.kill()
        _, err = process.communicate()
        assert process.returncode == 0, err
        assert len(client.scheduler_info()["workers"]) == 1
    alone = refresh(**settings | {"warehouse": "alone.duckdb", "workers": 1}).warehouse
    assert contents(settings["warehouse"]) == contents(alone)


def test_an_address_where_no_scheduler_answers_is_a_clear_error(tmp_path, monkeypatch):
    monkeypatch.setattr("pyanalytics.warehouse.workers.CONNECT_SECONDS", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        assert "no Dask scheduler answers" in refusal(refresh, **ponds.write(tmp_path), scheduler=address)
