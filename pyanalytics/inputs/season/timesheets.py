"""Read a timesheet: a row for each shift that someone worked at a ramp."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.season.moments import BLANK, read_moments
from pyanalytics.inputs.season.records import Records
from pyanalytics.inputs.season.repeats import EarlierFiles, repeats_within
from pyanalytics.inputs.season.rows import note_rows, refuse_rows
from pyanalytics.inputs.season.times import DAY
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.options.frames import Source

TIMESHEET = pa.schema(
    {"recorded_ramp": pa.int32(), "starts_at": pa.timestamp("s"), "ends_at": pa.timestamp("s"), "boats": pa.float64()}
    | {"file_number": pa.int32(), "line": pa.int64()}
)
LONGEST_HOURS = 18
# A shift that seems to run further past midnight has more likely lost a PM, or has its times swapped.
LONGEST_NIGHT_HOURS = 12
OF_A_PERSON = re.compile("inspector|staff|employee|volunteer|worker|initials|^(full|first|last)?name|^(object|row)?id$")


def read_timesheet(records: Records, source: Source, number: int, earlier: EarlierFiles) -> pa.Table:
    """Read the file that is the study's `number`-th of records. A shift in an `earlier` one is left out."""
    table, found = records.open(source, "timesheet", ["site_id", "start", "end"])
    ramp = records.ramp_numbers(table, found | {"inspection_site": found["site_id"]})
    start, end = _spans(table, found, records.date_order)
    boats = values.numbers(table, found["boats"]) if "boats" in found else np.full(len(table), np.nan)
    kept = (ramp >= 0) & ~_repeats(table, found)
    kept = earlier.without_repeats(table, kept, ramp, start, end, np.nan_to_num(boats, nan=-1).astype(np.int64))
    columns = [ramp, start, end, pa.array(boats, from_pandas=True), np.full(len(table), number), table.lines]
    return pa.table(columns, schema=TIMESHEET).filter(kept)


def _spans(table: TextTable, found: Mapping[str, int], order: str | None) -> tuple[Indices, Indices]:
    """Return the second at which each shift starts and ends, counted from 1970."""
    problems = len(table.report.problems)
    start, end = (read_moments(table, found[name], order, is_date=False) for name in ("start", "end"))
    day = start.day
    if "date" in found:
        day = np.where(day == BLANK, read_moments(table, found["date"], order, is_date=True).day, day)
        refuse_rows(table, day == BLANK, [found["date"]], "is blank. Give the shift its date.")
    elif (day == BLANK).any():
        remedy = 'Rename one, or put date = "its header" under [columns.timesheet] in study.toml.'
        raise InputError(table.missing("date", remedy))
    first = day * DAY + start.second
    is_overnight = (end.day == BLANK) & (end.second < start.second)
    last = np.where(end.day == BLANK, day + is_overnight, end.day) * DAY + end.second
    if len(table.report.problems) > problems:
        return first, last

    times, hours = [found["start"], found["end"]], (last - first) / 3600
    is_timed = (start.second != BLANK) & (end.second != BLANK)
    is_backwards = (hours < 0) | (is_overnight & (hours > LONGEST_NIGHT_HOURS))
    for rows, complaint in (
        (~is_timed, "are no shift. Give both times, or remove the row."),
        (is_timed & (hours == 0), "make a shift of no length. Correct one, or remove the row."),
        (is_timed & is_backwards, "make a shift that ends before it starts. Add AM and PM, or use 24 hours."),
        (is_timed & ~is_backwards & (hours > LONGEST_HOURS), f"make a shift of over {LONGEST_HOURS} hours. Split it."),
    ):
        refuse_rows(table, rows, times, complaint)
    message = "a shift that ends before it starts was read as running past midnight"
    note_rows(table, is_timed & is_overnight & (end.second > 0), "past_midnight", message, warn=False)
    return first, last


def _repeats(table: TextTable, found: Mapping[str, int]) -> Mask:
    """Two rows that are wholly alike are one shift, unless nothing in them could tell two inspectors apart."""
    is_alike, is_named, _ = repeats_within(table, found, OF_A_PERSON)
    is_repeat = is_alike & (is_named | ("boats" in found))
    message = "a row repeats an earlier one, and was skipped; if it is a second inspector's, add a column of names"
    note_rows(table, is_repeat, "repeated_shift", message)
    message = "a row repeats an earlier one, and was read as a second inspector's; if it is not, remove it"
    note_rows(table, is_alike & ~is_repeat, "second_inspector", message)
    return is_repeat
