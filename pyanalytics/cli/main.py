"""Run a command. Results go to stdout, and everything else to stderr."""

import errno
import gc
import io
import logging
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pyanalytics
from pyanalytics.cli import screen
from pyanalytics.cli.arguments import parser
from pyanalytics.errors import InputError, PyanalyticsError, counted
from pyanalytics.options.outputs import write_output
from pyanalytics.reports.blocks import as_text, printable
from pyanalytics.warehouse.without_pandas import hide_pandas

FAILED, MISTAKE, INTERRUPTED = 1, 2, 130
# Windows alone has the last, for Ctrl-Break.
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
WORKBOOK = "plan.xlsx"

log = logging.getLogger("pyanalytics")
_interruptions: list[int] = []


def run() -> None:
    """Set up the process, and exit with the command's status."""
    if not sys.stdout.isatty():
        # HiGHS can print to file descriptor 1, so results that a program will read get one of their own.
        sys.stdout = io.TextIOWrapper(os.fdopen(os.dup(1), "wb"), "utf-8", errors="backslashreplace")
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    elif isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if not sys.stderr.isatty() and isinstance(sys.stderr, io.TextIOWrapper):
        # On Windows a log file would otherwise be in the local code page, and results in UTF-8.
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _interrupt)
    # NumPy and SciPy each start threads that spin while they wait. The workers do without them too.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    hide_pandas()
    # Most objects here belong to imported modules, which the default threshold searches again and again.
    gc.set_threshold(100_000)
    status = main(sys.argv[1:])
    # Python would search them all once more as it exits.
    gc.freeze()
    sys.exit(status)


def _interrupt(number: int, _frame: object) -> None:
    # Kept, because DuckDB and Numba turn a KeyboardInterrupt into errors of their own.
    _interruptions.append(number)
    raise KeyboardInterrupt


def main(argv: Sequence[str]) -> int:
    arguments = vars(parser().parse_args(argv))
    handler = logging.StreamHandler()
    handler.setFormatter(_Plain())
    log.addHandler(handler)
    log.setLevel(logging.INFO)
    try:
        _print(_execute(arguments.pop("command"), arguments))
    except (KeyboardInterrupt, Exception) as error:
        if _interruptions:
            log.error("Interrupted.")
            return INTERRUPTED
        if not isinstance(error, PyanalyticsError | OSError):
            raise
        log.error("%s", error)
        return MISTAKE if isinstance(error, InputError) else FAILED
    finally:
        log.removeHandler(handler)
    return 0


def _execute(command: str, arguments: dict[str, Any]) -> str:
    """Run a command, and return what it has to print."""
    match command:
        case "query":
            return _query(**arguments)
        case "plan":
            return _plan(**arguments)
        case "refresh":
            return _refresh(**arguments)
        case "check":
            return f"The inputs can be read, with {counted(pyanalytics.check(**arguments).num_rows, 'note')}.\n"
        case "init":
            path = pyanalytics.init(**arguments)
            return f"Wrote {path}. Read it over, then run: pyanalytics check {path}\n"
        case "demo":
            return str(pyanalytics.demo(**arguments)).rstrip("\n") + "\n"
        case _:
            return f"{pyanalytics.dashboard(**arguments)}\n"


def _refresh(verbose: bool = False, **arguments: Any) -> str:
    """Refresh, and end on one screen unless asked for everything. A failure shows all that was logged before it."""
    held: list[logging.LogRecord] = []

    def hold(record: logging.LogRecord) -> bool:
        held.append(record)
        return verbose

    log.addFilter(hold)
    try:
        refreshed = pyanalytics.refresh(**arguments)
    except BaseException:
        for record in () if verbose else held:
            log.callHandlers(record)
        raise
    finally:
        log.removeFilter(hold)
    state = f"is ready ({counted(len(refreshed.rebuilt), 'model')} built)" if refreshed.rebuilt else "is up to date"
    if verbose:
        log.info("%s %s.", refreshed.warehouse, state)
        return str(refreshed)
    status = f"{refreshed.warehouse} {state}. --verbose gives the details."
    logged, summary = screen.fit(held, status, as_text(refreshed._summary.screen))
    sys.stderr.write(logged)
    return summary


def _query(format: str | None, output: str | None = None, **arguments: Any) -> str:
    from pyanalytics.cli.results import query_report

    text = query_report(format or "table", **arguments)
    if output is None:
        return text
    # Excel takes CSV for UTF-8 only if it starts with a byte-order mark.
    write_output(Path(output), text.encode("utf-8-sig" if format == "csv" else "utf-8"))
    return ""


def _plan(format: str | None, output: str | None = None, **arguments: Any) -> str:
    from pyanalytics.reports.plans.files import plan_file, plan_report
    from pyanalytics.reports.plans.verdict import headline

    is_workbook = (output or "").lower().endswith(".xlsx")
    form = format or ("xlsx" if is_workbook else "table")
    if is_workbook and form != "xlsx":
        raise InputError(f"--output names a workbook, and --format is {form}. Leave one of them out.")
    plan = pyanalytics.plan(**arguments)
    # These forms are rows or a file, so the sentences go to the screen.
    for sentence in [*headline(plan), *plan.notes] if form in ("csv", "geojson", "xlsx") else ():
        log.info("%s", printable(sentence))
    if output is None and form != "xlsx":
        return plan_report(plan, form)
    write_output(Path(output or WORKBOOK), plan_file(plan, form))
    return "" if output else f"Wrote {WORKBOOK}.\n"


def _print(text: str) -> None:
    """Print a result, to a reader that may have left, as `head` does."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _Plain(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return screen.prefix(record) + record.getMessage()
