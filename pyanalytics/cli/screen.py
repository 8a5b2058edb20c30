"""Fit the end of a refresh on one screen: its summary, and as many of its warnings and notes as there is room for."""

import logging
import math
from collections.abc import Iterator, Sequence

from pyanalytics.errors import counted
from pyanalytics.reports.summaries.wording import WIDTH

HEIGHT = 40
# However long the summary is, this many lines are kept for the log.
FEWEST_LOG_LINES = 8
# A line is broken after a sentence if it can be, and else after a clause or a word.
BREAKS = (". ", "; ", ": ", ", ", " ")
CUT = "(--verbose shows the rest of this.)"


def prefix(record: logging.LogRecord) -> str:
    return f"{record.levelname.lower()}: " if record.levelno >= logging.WARNING else ""


def fit(records: Sequence[logging.LogRecord], status: str, summary: str) -> tuple[str, str]:
    """Return the text for stderr, which ends with `status`, and that for stdout. Together they fit on one screen."""
    gravest_first = sorted(records, key=lambda record: -record.levelno)
    logged = [list(wrapped(record.getMessage(), prefix(record))) for record in gravest_first]
    ending = [*wrapped(status), ""]
    text = _shortened(summary, HEIGHT - len(ending) - min(FEWEST_LOG_LINES, sum(map(len, logged))))
    room = max(HEIGHT - len(ending) - _rows(text), 2)
    if sum(map(len, logged)) > room:
        # The first is shown whatever its length, and one line goes to the count.
        logged[0] = logged[0][: room - 1]
        while sum(map(len, logged)) > room - 1:
            logged.pop()
        logged.append([_not_shown(gravest_first[len(logged) :])])
    shown = [line for lines in logged for line in lines]
    return "\n".join([*shown, *ending, ""]), "\n".join([*text, ""])


def wrapped(message: str, start: str = "") -> Iterator[str]:
    """Break a message into lines that all begin with `start`, so that a search for warnings finds the whole of each."""
    indent = start
    for text in message.splitlines():
        while len(indent + text) > WIDTH:
            room = WIDTH - len(indent)
            ends = (text.rfind(mark, room // 3, room + 1) + len(mark) for mark in BREAKS)
            end = next((end for end in ends if end > room // 3), room)
            yield indent + text[:end].rstrip()
            text, indent = text[end:], start + "  "
        yield indent + text


def _shortened(summary: str, height: int) -> list[str]:
    """Wrap a summary, and cut its longest paragraphs until it fits. The last holds commands, and stays as it is."""
    *texts, commands = summary.split("\n\n")
    paragraphs = [[part for line in text.splitlines() for part in wrapped(line)] for text in texts]
    # A command that is wider than the screen must still be copied as one line.
    height -= _rows(commands.splitlines())
    while len(paragraphs) > 1 and sum(len(lines) + 1 for lines in paragraphs) > height:
        if len(longest := max(paragraphs, key=len)) > 3:
            longest[-2:] = [CUT]
        else:
            paragraphs[-2:] = [[CUT]]
    return [line for lines in paragraphs for line in [*lines, ""]] + commands.splitlines()


def _rows(lines: Sequence[str]) -> int:
    return sum(max(1, math.ceil(len(line) / WIDTH)) for line in lines)


def _not_shown(records: Sequence[logging.LogRecord]) -> str:
    warnings = sum(record.levelno >= logging.WARNING for record in records)
    kinds = [
        counted(count, kind) for count, kind in [(warnings, "more warning"), (len(records) - warnings, "note")] if count
    ]
    return f"{'warning: ' * bool(warnings)}--verbose shows {' and '.join(kinds) or 'the rest of that'}."
