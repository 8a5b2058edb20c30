"""What reading found: problems, which stop the work, and notes of each repair and omission."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from itertools import islice
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from pyanalytics.errors import InputError, counted

if TYPE_CHECKING:
    import pyarrow as pa

PROBLEMS_OF_A_KIND = 20
SUMMARY_LINES = 8
# One row can have several notes of these kinds, so their rows add up to more than the file has.
SEVERAL_IN_A_ROW = ("named_site", "other_spelling", "blank_answer", "unknown_answer", "ambiguous_answer")

log = logging.getLogger("pyanalytics")


@dataclass(frozen=True)
class Note:
    """A repair or omission. A warning is one that may change the results in a way the user did not mean."""

    file: str
    kind: str
    message: str
    line: int | None = None
    rows: int | None = None
    boats: float | None = None
    level: str = "note"


@dataclass
class Report:
    notes: list[Note] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def refuse(self, problems: Iterable[str], total: int, file: str) -> None:
        """Record `total` problems of one kind, spelling out the first few."""
        self.problems += islice(problems, PROBLEMS_OF_A_KIND)
        if total > PROBLEMS_OF_A_KIND:
            self.problems.append(f"{file}: and {total - PROBLEMS_OF_A_KIND:,} more like those.")

    @contextmanager
    def collecting(self) -> Iterator[None]:
        """Record a problem that ends the reading of one file, so that the others are still checked."""
        try:
            yield
        except InputError as error:
            self.problems += error.problems

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))

    def to_arrow(self) -> "pa.Table":
        """Return the notes, without the folders of this machine."""
        # Imported here, so that a refresh with nothing to do can log its notes without it.
        import pyarrow as pa

        text, count = pa.string(), pa.int64()
        types = {"level": text, "file": text, "line": count, "kind": text, "rows": count, "boats": pa.float64()}
        rows = [asdict(note) | {"file": PurePath(note.file).name} for note in dict.fromkeys(self.notes)]
        return pa.Table.from_pylist(rows, pa.schema(types | {"message": text}))


def log_notes(notes: "pa.Table", most: int | None = SUMMARY_LINES) -> None:
    log_note_rows(notes.to_pylist(), most)


def log_note_rows(notes: Iterable[Mapping[str, Any]], most: int | None = SUMMARY_LINES) -> None:
    """Log a line for each kind of note in each file, warnings first."""
    groups = defaultdict(list)
    for row in sorted(notes, key=lambda row: (row["level"] != "warning", row["line"] or 0)):
        groups[row["file"], row["kind"]].append(Note(**row))
    for first, *others in islice(groups.values(), most):
        totals = [f"{len(others) + 1:,} like it"] if others else []
        if (rows := sum(note.rows or 0 for note in [first, *others])) > 1:
            totals.append(counted(rows, "time" if first.kind in SEVERAL_IN_A_ROW else "row"))
        if boats := sum(note.boats or 0 for note in [first, *others]):
            totals.append(counted(boats, "boat"))
        where = first.file if first.line is None else f"{first.file}, line {first.line}"
        in_all = f" ({', '.join(totals)} in all)" if totals else ""
        level = logging.WARNING if first.level == "warning" else logging.INFO
        log.log(level, "%s: %s%s.", where, first.message, in_all)
    if most is not None and len(groups) > most:
        log.info("The table input_notes holds these and %s.", counted(len(groups) - most, "more kind"))
