"""Read a programme's inspections: a row for each boat, with when and where it was met, and what its owner answered."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.inputs.cells.values import MISSING
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.movements.surveys import read_survey
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.season.moments import BLANK, read_moments
from pyanalytics.inputs.season.records import Records
from pyanalytics.inputs.season.repeats import EarlierFiles, repeats_within
from pyanalytics.inputs.season.rows import note_rows, refuse_rows
from pyanalytics.inputs.season.times import DAY
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.options.frames import Source

INSPECTIONS = pa.schema(
    {"recorded_ramp": pa.int32(), "date": pa.date32(), "second": pa.int32(), "is_entering": pa.bool_()}
    | {"file_number": pa.int32(), "line": pa.int64()}
)
ENTERING = r"(?i)^(in|inbound|incoming|going in|put.?in|(enter|entr|launch|arriv)[a-z]*)$"
LEAVING = r"(?i)^(out|outbound|outgoing|(going|coming).out|(take|pull).?out|(exit|leav|retriev|depart)[a-z]*)$"
OF_A_BOAT = re.compile("plate|licen[cs]e|registration|bow|hull|uuid|^(object|global|record|row|inspection|survey)?id$")
# So many different rows on end that all repeat earlier ones were pasted twice. Boats are not alike so often by chance.
PASTED_ROWS = 8
# Nor is a larger share of the rows than this.
MOST_ALIKE = 0.2


def read_inspections(
    records: Records, source: Source, number: int, earlier: EarlierFiles
) -> tuple[pa.Table, Trips | None]:
    """Read the file that is the study's `number`-th of records. Return its boats, and the trips that they reported."""
    table, found = records.open(source, "inspections", ["inspection_site"])
    ramp = records.ramp_numbers(table, found)
    day, second = _moments(table, found, records.date_order)
    is_entering, has_direction = _directions(table, found.get("direction"))
    kept = (ramp >= 0) & ~_repeats(table, found, second != BLANK)
    kept = earlier.without_repeats(table, kept, ramp, day * DAY + second, is_entering.astype(np.int64))
    columns = [ramp, day.astype(np.int32), pa.array(second, mask=second == BLANK)]
    columns += [pa.array(is_entering, mask=~has_direction), np.full(len(table), number), table.lines]
    boats = pa.table(columns, schema=INSPECTIONS)
    if not kept.all():
        boats, table = boats.filter(kept), table.filter(kept)
    return boats, _answers(table, found, records.matching)


def _moments(table: TextTable, found: Mapping[str, int], order: str | None) -> tuple[Indices, Indices]:
    """Return each boat's day and second. Either column may hold both."""
    read = {name: read_moments(table, found[name], order, name == "date") for name in ("date", "time") if name in found}
    if "date" not in read and ("time" not in read or (read["time"].day == BLANK).all()):
        remedy = 'Rename one, or put date = "its header" under [columns.inspections] in study.toml.'
        raise InputError(table.missing("date", remedy))
    dated, timed = read.get("date") or read["time"], read.get("time") or read["date"]
    day = np.where(dated.day == BLANK, timed.day, dated.day)
    refuse_rows(table, day == BLANK, [found.get("date", found.get("time", 0))], "has no date. Give the boat one.")
    # A date that was saved without its time shows midnight.
    with_date = np.where(dated.second == 0, BLANK, dated.second)
    second = np.where(timed.second == BLANK, with_date, timed.second) if "time" in read else with_date
    message = "a boat with no time was counted for the shifts worked at its ramp that day"
    note_rows(table, second == BLANK, "no_time", message, warn=False)
    return day, second


def _directions(table: TextTable, column: int | None) -> tuple[Mask, Mask]:
    """Mark the boats that were entering, and those whose direction is known."""
    if column is None:
        return np.zeros(len(table), dtype=bool), np.zeros(len(table), dtype=bool)
    cells = table.columns[column]
    is_entering, is_leaving = cells.matching(ENTERING), cells.matching(LEAVING)
    is_other = ~(is_entering | is_leaving | cells.among(MISSING))
    for _, row, rows in table.groups(column, is_other[cells.codes]):
        message = f"{table.named(row, column)} is neither entering nor leaving, and counted as not known"
        table.note("unknown_direction", message, row, rows, warn=True)
    return is_entering[cells.codes], (is_entering | is_leaving)[cells.codes]


def _repeats(table: TextTable, found: Mapping[str, int], is_timed: Mask) -> Mask:
    """Two boats can come in one minute from one lake, so rows that are alike need more to show that they are one."""
    is_alike, is_named, first = repeats_within(table, found, OF_A_BOAT)
    block = np.cumsum(np.diff(is_alike, prepend=False))
    different_rows = np.bincount(block, np.diff(first, prepend=-1) != 0)
    is_pasted = is_alike & is_timed & (different_rows[block] >= PASTED_ROWS)
    is_repeat: Mask = (is_alike & is_named) | is_pasted
    note_rows(table, is_repeat, "repeated_boat", "a row repeats an earlier one, and was skipped")
    is_kept = is_alike & is_timed & ~is_repeat
    message = "a row is just like an earlier one, and was counted as another boat; if it is a repeat, remove it"
    note_rows(table, is_kept, "alike_boats", message, warn=bool(is_kept.mean() > MOST_ALIKE))
    return is_repeat


def _answers(table: TextTable, found: dict[str, int], matching: Matching) -> Trips | None:
    asked = [found[question] for question in ("last_site", "next_site") if question in found]
    if all(table.columns[column].among(MISSING).all() for column in asked):
        return None
    try:
        return read_survey(table, found, np.ones(len(table)), matching)
    except InputError:
        # The boats still count as traffic.
        table.note("no_answers", "no last or next water is among the sites, so the answers gave no trip", warn=True)
        return None
