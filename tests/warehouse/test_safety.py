"""A warehouse is never lost: not to a refresh that dies, a second program, or a wrong path."""

import os
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import duckdb
import pytest

from pyanalytics import dashboard, plan, query, refresh
from tests.helpers import ponds
from tests.helpers.driving import ROOT, analyst, contents, refusal, rows, rows_of_each, value
from tests.helpers.processes import alive, refreshing, slow_study, started, wait_until

OLD_DUCKDB = ROOT / ".venv" / "duckdb-1"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and sessions")
WRITER = """
import sys, duckdb
connection = duckdb.connect(sys.argv[1])
connection.execute("create table unflushed as select 42")
print("written", flush=True)
sys.stdin.read()
"""


def draft(warehouse):
    return warehouse.with_name(f".{warehouse.name}.refresh") / "draft.duckdb"


def is_building(warehouse):
    """Say whether the copy of the warehouse is complete, and so the models are about to run."""
    return draft(warehouse).exists() and draft(warehouse).stat().st_size >= warehouse.stat().st_size


def leftovers(warehouse):
    return [path.name for path in warehouse.parent.glob(f"*{warehouse.name}.*")]


@pytest.fixture
def busy(built, tmp_path):
    """Settings that replace the ponds' warehouse with a larger study, on two workers."""
    return slow_study(tmp_path / "larger") | {"warehouse": built["warehouse"], "workers": 2}


def test_what_an_analyst_made_survives_a_refresh(built, tmp_path):
    analyst(
        built["warehouse"],
        """create table ramps (site_id varchar primary key, ramps integer); insert into ramps values ('A', 2);
        create view best as select max(boats_inspected) from optima;
        create macro twice(amount) as 2 * amount;
        create schema mine; create table mine.optima as select 7 as own""",
    )
    ponds.write(tmp_path, movements=ponds.MOVEMENTS + "P,R,70\n")
    refresh(**built, rebuild=True)
    assert rows(built["warehouse"], "select twice(ramps), best.*, own from ramps, best, mine.optima") == [(4, 100, 7)]


@pytest.mark.parametrize("made", ["create table extra as select 5", "create or replace table optima as select 5"])
def test_a_name_that_clashes_with_a_model_is_an_error_and_not_an_overwrite(built, made):
    analyst(built["warehouse"], made)
    Path("mine").mkdir()
    Path("mine/extra.sql").write_text("select 1")
    name = made.split()[-4]
    assert f'holds "{name}"' in refusal(refresh, **built, models="mine")
    assert value(built["warehouse"], f"from {name}") == 5


@pytest.mark.parametrize("kind", ["text", "empty", "another database"])
def test_a_path_that_holds_some_other_file_is_never_replaced(tmp_path, kind):
    settings = ponds.write(tmp_path)
    if kind == "another database":
        analyst(settings["warehouse"], "create table thesis as select 1")
    else:
        settings["warehouse"].write_text(ponds.SITES if kind == "text" else "")
    before = settings["warehouse"].read_bytes()
    assert "not a pyanalytics warehouse" in refusal(refresh, **settings)
    assert settings["warehouse"].read_bytes() == before


def test_an_output_never_replaces_a_warehouse(built):
    assert "left as it is" in refusal(dashboard, built["warehouse"], output=built["warehouse"])
    assert value(built["warehouse"], "select count(*) from sites") == 7


def test_a_newer_format_is_refused_by_every_command(built):
    analyst(built["warehouse"], "update warehouse_info set format_version = 2")
    assert "Upgrade" in refusal(refresh, **built)
    assert "Upgrade" in refusal(query, "select 1")
    assert "Upgrade" in refusal(plan, region="East", stations=1)
    assert "Upgrade" in refusal(dashboard)


def test_quotes_and_wildcards_in_a_path_stay_text(tmp_path):
    star = "" if os.name == "nt" else "*"  # Windows allows none in a name.
    warehouse = refresh(**ponds.write(tmp_path / f"O'Brien [1]{star}; drop --")).warehouse
    assert value(warehouse, "select count(*) from sites") == 7


@pytest.mark.skipif(
    not any(OLD_DUCKDB.rglob(f"*{EXTENSION_SUFFIXES[0]}")),
    reason="make test installs the old client for its own Python",
)
def test_a_duckdb_1_client_reads_every_table_view_and_macro(built):
    refresh(**built, failure_threshold=0.5)
    script = """
import duckdb
connection = duckdb.connect("warehouse.duckdb", read_only=True)
names = [name for (name,) in connection.execute("show tables").fetchall()]
read = sum(len(connection.execute(f"select * from {name}").fetchall()) for name in names)
(boats,) = connection.execute("select sum(boats_inspected) from boats_inspected(['A'])").fetchone()
print(duckdb.__version__[0], read, boats)
"""
    environment = os.environ | {"PYTHONPATH": str(OLD_DUCKDB)}
    printed = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    whole = {name: f"from {name}" for (name,) in rows(built["warehouse"], "show tables")}
    total = sum(map(len, rows_of_each(built["warehouse"], whole).values()))
    assert printed.split() == ["1", str(total), "16.0"]


@posix_only
def test_a_refresh_killed_at_any_moment_leaves_a_whole_warehouse_and_no_worker(built, tmp_path):
    warehouse, old = built["warehouse"], built["warehouse"].read_bytes()
    settings = ponds.write(tmp_path, movements=ponds.MOVEMENTS + "P,R,70\n")
    with refreshing(settings) as process:
        wait_until(draft(warehouse).exists)
        start = time.monotonic()
        wait_until(lambda: not draft(warehouse).exists())
        building = time.monotonic() - start
        assert process.wait() == 0
    new, cut_short = contents(warehouse), 0

    def after(share):
        wait_until(draft(warehouse).exists)
        time.sleep(share * building)

    # Workers take longer to start than this study does, so there are some only where they may be starting or at work.
    moments = [
        (2, lambda: wait_until(lambda: leftovers(warehouse))),
        (2, lambda: wait_until(lambda: len(alive(process)) > 2)),
    ]
    moments += [
        (2 if share == 0.4 else 1, partial(after, share)) for share in (0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.95, 1, 0.5)
    ]
    for workers, moment in moments:
        warehouse.write_bytes(old)
        shutil.rmtree(draft(warehouse).parent, ignore_errors=True)
        with refreshing(settings | {"workers": workers}) as process:
            moment()
            process.kill()
            wait_until(lambda: not alive(process))
        cut_short += (is_old := warehouse.read_bytes() == old)
        assert is_old or contents(warehouse) == new
    assert cut_short > 3

    draft(warehouse).parent.mkdir(exist_ok=True)
    assert contents(refresh(**settings).warehouse) == new
    assert leftovers(warehouse) == []


@posix_only
@pytest.mark.parametrize(
    ("harm", "status", "words"),
    [
        (lambda process: os.killpg(process.pid, signal.SIGINT), 130, "Interrupted"),
        (lambda process: process.terminate(), 130, "Interrupted"),
        (lambda process: next(p for p in alive(process) if "LokyProcess" in str(p.cmdline())).kill(), 1, "worker"),
    ],
    ids=["ctrl-c", "terminated", "lost worker"],
)
def test_a_refresh_that_is_stopped_says_so_and_clears_up(busy, harm, status, words):
    old = busy["warehouse"].read_bytes()
    with refreshing(busy) as process:
        wait_until(lambda: is_building(busy["warehouse"]))
        harm(process)
        _, err = process.communicate()
        wait_until(lambda: not alive(process))
    assert (process.returncode, words in err, "Traceback" in err) == (status, True, False), err
    assert busy["warehouse"].read_bytes() == old
    assert leftovers(busy["warehouse"]) == []


@posix_only
@pytest.mark.parametrize("room", [0.5, 1.01], ids=["while copying", "while building"])
def test_a_refresh_that_runs_out_of_room_leaves_the_old_warehouse(busy, room):
    resource, old = pytest.importorskip("resource"), busy["warehouse"].read_bytes()
    most = int(room * len(old))
    with refreshing(busy, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most, most))) as process:
        _, err = process.communicate()
    assert (process.returncode, "is as it was" in err, "Traceback" in err) == (1, True, False), err
    assert busy["warehouse"].read_bytes() == old
    assert leftovers(busy["warehouse"]) == []


@posix_only
def test_during_a_refresh_readers_go_on_and_writers_and_other_refreshes_are_kept_out(busy):
    warehouse = busy["warehouse"]
    with duckdb.connect(warehouse, read_only=True) as reader, refreshing(busy) as process:
        wait_until(lambda: is_building(warehouse))
        process.send_signal(signal.SIGSTOP)
        assert value(warehouse, "select count(*) from sites") == 7
        assert "Another refresh" in refusal(refresh, **busy)
        process.send_signal(signal.SIGCONT)
        assert process.wait() == 0
        assert reader.execute("select count(*) from sites").fetchall() == [(7,)]
        assert value(warehouse, "select count(*) from sites") == 450


@posix_only
def test_a_writer_cannot_open_the_file_that_is_about_to_be_replaced(busy):
    with refreshing(busy) as process:
        wait_until(lambda: is_building(busy["warehouse"]))
        process.send_signal(signal.SIGSTOP)
        with pytest.raises(duckdb.IOException, match="lock"):
            duckdb.connect(busy["warehouse"])


@posix_only
def test_a_writer_gets_a_clear_message_and_its_unflushed_changes_survive_its_death(built):
    with started(sys.executable, "-c", WRITER, built["warehouse"], stdin=subprocess.PIPE) as writer:
        assert writer.stdout.readline() == "written\n"
        assert "open in another program" in refusal(refresh, **built, failure_threshold=0.5)
        writer.kill()
    assert leftovers(built["warehouse"]) == ["warehouse.duckdb.wal"]
    refresh(**built, failure_threshold=0.5)
    assert (value(built["warehouse"], "from unflushed"), leftovers(built["warehouse"])) == (42, [])


def test_a_writer_in_the_same_process_loses_nothing(built):
    with duckdb.connect(built["warehouse"]) as connection:
        connection.execute("create table mine as select 1")
        assert "open in another program or connection" in refusal(refresh, **built, failure_threshold=0.5)
        connection.execute("insert into mine values (2)")
    assert rows(built["warehouse"], "from mine") == [(1,), (2,)]
