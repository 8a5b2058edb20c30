"""The survey answers that gave no trip, in a table from which to fix the commonest first."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace

import pyarrow as pa

from pyanalytics.inputs.cells.spelling import fold

UNMATCHED = pa.schema(
    {
        "file": pa.string(),
        "answer": pa.string(),
        "place_given": pa.string(),
        "rows": pa.int64(),
        "boats": pa.float64(),
        "why_unmatched": pa.string(),
        "possible_sites": pa.list_(pa.string()),
        "line": pa.int64(),
    }
)


@dataclass(frozen=True)
class Unmatched:
    file: str
    answer: str
    place_given: str | None
    rows: int
    boats: float
    why_unmatched: str
    possible_sites: list[str]
    line: int


def by_count(answers: Iterable[Unmatched]) -> pa.Table:
    """Add up the answers that differ only in case, spacing or the question asked, and put the commonest first."""
    totals: dict[tuple[str, str, str], Unmatched] = {}
    for each in sorted(answers, key=lambda each: each.line):
        key = each.file, fold(each.answer), fold(each.place_given or "")
        first = totals.get(key, replace(each, rows=0, boats=0.0))
        totals[key] = replace(first, rows=first.rows + each.rows, boats=first.boats + each.boats)
    ordered = sorted(totals.values(), key=lambda each: (-each.rows, each.file, each.line))
    return pa.Table.from_pylist(list(map(asdict, ordered)), UNMATCHED)
