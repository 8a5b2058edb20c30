"""What people do on Windows, with real processes and real locks. `make test-wine` runs those that need Windows."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from pyanalytics import PyanalyticsError, check, plan, refresh
from pyanalytics.warehouse import publishing
from tests.helpers import ponds
from tests.helpers.driving import COMMAND, flags, refusal, value
from tests.inputs.files import workbook

windows_only = pytest.mark.skipif(os.name != "nt", reason="only Windows lets a program keep others out of a file")
THRESHOLD = "select failure_threshold from settings"
SHARES_NOTHING, SHARES_READING = 0, 1
HOLD = "import duckdb, sys; held = duckdb.connect(sys.argv[1], sys.argv[2] == 'True'); print(flush=True); input()"


@contextmanager
def in_a_spreadsheet(path, sharing):
    """Hold a file open for writing, as a spreadsheet program does, and let others do only what `sharing` allows."""
    import _winapi

    access = _winapi.GENERIC_READ | _winapi.GENERIC_WRITE
    handle = _winapi.CreateFile(str(path), access, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@contextmanager
def in_a_sql_client(path, read_only):
    command = [sys.executable, "-c", HOLD, path, str(read_only)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as client:
        assert client.stdout.readline(), "The client could not open the warehouse."
        try:
            yield
        finally:
            client.communicate(b"\n")


def test_a_study_runs_in_a_folder_with_spaces_and_accents_and_its_output_goes_to_a_file(tmp_path):
    folder = tmp_path / "Mes études (Łódź) d'été"
    settings = ponds.write(folder, ponds.SITES.replace("East", "Côte-Est"))

    def run(*arguments):
        with (folder / "résumé.txt").open("wb") as output:
            done = subprocess.run([*COMMAND, *arguments], cwd=folder, stdout=output, stderr=subprocess.STDOUT)
        written = (folder / "résumé.txt").read_bytes().decode()
        assert (done.returncode, "\r\r" in written) == (0, False), written
        return written

    assert "d'été" in run("refresh", *flags(settings), "--no-recalculated")
    assert "Côte-Est" in run("plan", "--region", "Côte-Est", "--stations", "1")
    run("dashboard", "--output", "tableau de bord é.html")
    assert (folder / "tableau de bord é.html").stat().st_size > 0
    assert not list(folder.glob(".*"))


@windows_only
@pytest.mark.parametrize("name", ["sites.csv", "sites.xlsx"])
def test_an_input_that_a_spreadsheet_shows_is_read_or_else_the_user_is_told_to_close_it(built, name):
    Path("sites.xlsx").write_bytes(workbook(line.split(",") for line in ponds.SITES.splitlines()))
    settings = built | {"sites": name}
    with in_a_spreadsheet(name, SHARES_READING):
        check(**settings)
    with in_a_spreadsheet(name, SHARES_NOTHING):
        for command in (check, refresh):
            assert "open in another program, close it" in refusal(command, **settings)


@windows_only
def test_a_plan_is_not_written_over_a_file_that_a_spreadsheet_shows(pond_warehouse, cli):
    Path("plan.xlsx").write_text("earlier")
    with in_a_spreadsheet("plan.xlsx", SHARES_READING):
        done = cli("plan", "--warehouse", pond_warehouse, "--region", "East", "--stations", 1, "--output", "plan.xlsx")
    assert (done.status, "close it" in done.err, Path("plan.xlsx").read_text()) == (2, True, "earlier")


@windows_only
def test_a_warehouse_that_a_client_writes_to_is_left_alone(built):
    with in_a_sql_client(built["warehouse"], read_only=False):
        assert "open in another program" in refusal(refresh, **built, failure_threshold=0.5)
        assert "open in another program" in refusal(plan, built["warehouse"], region="East", stations=1)
    assert (value(built["warehouse"], THRESHOLD), list(Path().glob(".*"))) == (0.66, [])


@windows_only
def test_a_refresh_is_kept_beside_a_warehouse_that_a_client_reads(built, monkeypatch):
    monkeypatch.setattr(publishing, "RENAME_PAUSES", ())
    with in_a_sql_client(built["warehouse"], read_only=True):
        assert plan(built["warehouse"], region="East", stations=1).sites
        with pytest.raises(PyanalyticsError, match=r"kept as \S*warehouse-new.duckdb"):
            refresh(**built, failure_threshold=0.5)
    assert (value(built["warehouse"], THRESHOLD), value("warehouse-new.duckdb", THRESHOLD)) == (0.66, 0.5)
