"""Build in a copy beside the warehouse, and swap it in with one rename.

The copy carries over whatever an analyst made. Until the rename the old file is only read, so readers go on,
and a refresh that dies leaves it whole.
"""

import itertools
import os
import shutil
import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb
import filelock

from pyanalytics.errors import InputError, PyanalyticsError
from pyanalytics.warehouse.connections import attach, full_name, reading

# A draft that is cut short is thrown away, so it needs no write-ahead log.
UNLOGGED = "read_write, recovery_mode no_wal_writes"
# Our text is ids and names that repeat, for which a dictionary is best. To try FSST on each column is time lost.
STORAGE = {"disabled_compression_methods": "fsst"}
# Windows renames no file that is open. A virus scanner or an indexer lets go within seconds, and a person does not.
RENAME_PAUSES = (0.05, 0.1, 0.25, 0.5, 1, 2, 2, 4)


@contextmanager
def only_refresh(path: Path) -> Iterator[None]:
    """Keep other refreshes of `path` out, and clear away what one that was killed left behind."""
    if "?" in full_name(path):
        # It takes what follows for the query of a URL, and so puts its log in the wrong folder.
        raise InputError(
            f'{path.absolute()}: DuckDB cannot write a file that has "?" in its name or its folders. '
            "Rename that, or pass another --warehouse."
        )
    lock = path.with_name(f".{path.name}.lock")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(lock, os.O_RDWR | os.O_CREAT, 0o666)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None
    try:
        # The holder deletes the file as it leaves, so a lock on one that is gone counts for nothing.
        if not (filelock.lock_descriptor(descriptor, blocking=False) and os.fstat(descriptor).st_nlink):
            raise InputError(f"Another refresh of {path} is running. Wait for it to finish.")
        try:
            shutil.rmtree(_scratch_folder(path), ignore_errors=True)
            yield
        finally:
            shutil.rmtree(_scratch_folder(path), ignore_errors=True)
            if os.name != "nt":
                _remove(lock)
    finally:
        os.close(descriptor)
        # Windows deletes no file that is open. So it is deleted only now, and only if no other refresh has opened it.
        if os.name == "nt":
            _remove(lock)


def _remove(file: Path) -> None:
    with suppress(OSError):
        file.unlink()


@contextmanager
def draft_of(path: Path, memory_limit: str, threads: int | None = None) -> Iterator[duckdb.DuckDBPyConnection]:
    """Yield a writable copy of `path`, and publish it if the block ends well. Call inside `only_refresh`.

    Each query may use as many `threads`, by default one for each core.
    """
    draft = _scratch_folder(path) / "draft.duckdb"
    try:
        with ExitStack() as holding:
            _replay_wal(path)
            draft.parent.mkdir()
            if path.exists():
                # A reader's lock keeps writers out, whose changes the swap would lose.
                holding.enter_context(reading(path))
            before = _state(path)
            if path.exists():
                # It stays open: on POSIX, closing any handle of a file drops the process's lock on it.
                with draft.open("wb") as copy:
                    shutil.copyfileobj(holding.enter_context(path.open("rb")), copy)
            config = {**STORAGE, "memory_limit": memory_limit, "temp_directory": str(draft.with_name("spill"))}
            with attach(draft, UNLOGGED, **config, **{"threads": str(threads)} if threads else {}) as connection:
                yield connection
                # Closing would do this too, but would not report a full disk.
                connection.execute("checkpoint warehouse")
            if path.exists():
                shutil.copymode(path, draft)
            _stamp(draft)
            if os.name == "nt":
                holding.close()
            _publish(draft, path, before)
    except duckdb.OutOfMemoryException as error:
        first_line = str(error).splitlines()[0]
        raise PyanalyticsError(f"{first_line}\nRaise --memory-limit, now {memory_limit}.") from None
    except (OSError, duckdb.OperationalError, duckdb.FatalException) as error:
        raise PyanalyticsError(f"The refresh stopped, and {path} is as it was: {error}") from None


def is_as_published(path: Path) -> bool:
    """Say whether nothing has written to a warehouse since its refresh, which is known without reading its tables.

    A no proves nothing: a copy, or a file system with coarse times, also loses the stamp.
    """
    status = path.stat()
    return status.st_mtime_ns == _stamped_time(status) and not _wal(path).exists()


def _stamp(draft: Path) -> None:
    with suppress(OSError):
        os.utime(draft, ns=(time.time_ns(), _stamped_time(draft.stat())))


def _stamped_time(status: os.stat_result) -> int:
    """Keep the second of a file's modification time, and make the fraction a checksum of that second and its size.

    A later write sets another time, whose chance of passing is one in ten million. Windows counts in steps of 100 ns.
    """
    second = status.st_mtime_ns // 10**9
    return second * 10**9 + 100 * (1 + zlib.crc32(f"{second} {status.st_size}".encode()) % 9_999_999)


def _publish(draft: Path, path: Path, before: list[tuple[int, int]]) -> None:
    """Rename the draft over the warehouse. If that stays in use, keep the draft beside it."""
    for pause in (0, *RENAME_PAUSES):
        time.sleep(pause)
        if _state(path) != before:
            raise InputError(f"{path} was changed during the refresh, and is left so. Refresh again.")
        with suppress(PermissionError):
            draft.replace(path)
            return
    names = (path.with_stem(f"{path.stem}-new{number if number > 1 else ''}") for number in itertools.count(1))
    kept = next(name for name in names if not name.exists())
    try:
        draft.rename(kept)
    except PermissionError:
        shutil.copy(draft, kept)
    raise PyanalyticsError(
        f"The refresh finished, but {path} is in use and is as it was. The new warehouse is kept as {kept}.\n"
        f"Close whatever has {path.name} open, such as a notebook, a SQL client, Power BI or a backup. Then rename "
        f"{kept.name} to {path.name}. If you have changed the old one since the refresh, refresh again instead."
    )


def _scratch_folder(path: Path) -> Path:
    return path.with_name(f".{path.name}.refresh")


def _wal(path: Path) -> Path:
    return path.with_name(f"{path.name}.wal")


def _replay_wal(path: Path) -> None:
    """Move into the file any changes that a writer committed but never flushed."""
    if not _wal(path).exists():
        return
    if not path.exists():
        raise InputError(f"{_wal(path)} belongs to a warehouse that is gone. Put that back, or move this away.")
    with reading(path):
        pass
    with attach(path, "read_write") as connection:
        connection.execute("checkpoint warehouse")


def _state(path: Path) -> list[tuple[int, int]]:
    return [(file.stat().st_size, file.stat().st_mtime_ns) for file in (path, _wal(path)) if file.exists()]
