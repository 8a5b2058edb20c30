"""Read columns of dates, of times, or of both in one cell. What could be read two ways is refused."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pyarrow.compute as pc

from pyanalytics.inputs.cells.values import MISSING
from pyanalytics.inputs.formats.columns import Column
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.season.dates import dates_of
from pyanalytics.inputs.season.times import seconds_of
from pyanalytics.numerics.arrays import Indices, Mask

BLANK, UNREADABLE = -1, -2
FIRST_DAY = date(1970, 1, 1)
# A date and then a time. The date is a spreadsheet's count of days, or has its year, day and month in any order.
BOTH = (
    r"(?i)^(?P<date>\d{5}|\d{8}|.*?\d+\W+\d+\W+\d+|.*?[a-z]{3}\W*\d+\w*\W+\d+|.*?\d\w*\W*[a-z]{3,}\W+\d+)"
    r"(?:(?:,? at |,?\s+|T)(?P<time>\d.*|noon|midnight)|(?P<fraction>[.,]\d+))$"
)
# Spreadsheets put one of these before a time that has no date.
NO_DATE = ["1899-12-30", "1899-12-31", "1900-01-00", "1900-01-01", "12/30/1899", "1/0/1900"]
IN_UTC = r"(?i)\d\s*(z|utc|gmt|\+00:?00)$"


@dataclass(frozen=True)
class Moments:
    """Each row's `day`, counted from 1970, and its `second` of that day. Either may be BLANK."""

    day: Indices
    second: Indices


def read_moments(table: TextTable, column: int, order: str | None, is_date: bool) -> Moments:
    """Read a column whose cells hold a date if `is_date`, or else a time. Any of them may hold both."""
    cells = table.columns[column]
    days, times = _parted(cells, is_date)
    has_minutes = bool(times.matching(r"^\d{3,4}$").any())
    known = (seconds_of(cell, has_minutes) for cell in times.values.to_pylist())
    seconds = np.array([UNREADABLE if second is None else second for second in known], dtype=np.int64)
    seconds = np.where(times.among(MISSING), BLANK, seconds)[times.codes]
    table.refuse(seconds == UNREADABLE, column, "is no time of day. Write it as 7:30 AM, 07:30 or 0730.")
    if (in_utc := times.matching(IN_UTC)[times.codes][cells.codes]).any():
        row = int(in_utc.argmax())
        message = f"{table.named(row, column)} is in UTC, and was read as the time at the ramp; give local times"
        table.note("utc_time", message, row, in_utc.sum(), warn=True)
    return Moments(_days(table, column, days, order)[cells.codes], np.maximum(seconds, BLANK)[cells.codes])


def _parted(cells: Column, is_date: bool) -> tuple[Column, Column]:
    """Split each different cell into a date and a time. Few of those differ, however many cells do."""
    parts = pc.extract_regex(cells.values, BOTH)
    day, time, fraction = (pc.struct_field(parts, name) for name in ("date", "time", "fraction"))
    # Only a count of days has a fraction. In 7.6.2025, the last part is the year.
    has_both = pc.or_(pc.not_equal(time, ""), pc.match_substring_regex(day, r"^\d{5}$")).fill_null(False)
    day = pc.if_else(has_both, day, cells.values if is_date else "")
    time = pc.if_else(has_both, pc.binary_join_element_wise(time, fraction, ""), "" if is_date else cells.values)
    each = np.arange(len(cells.values), dtype=np.int32)
    return Column.coded(day, each), Column.coded(time, each)


def _days(table: TextTable, column: int, days: Column, order: str | None) -> Indices:
    """Return the day of each different cell. The whole column has one order, which any day above 12 shows."""
    readings = [[(day - FIRST_DAY).days if day else UNREADABLE for day in dates_of(c)] for c in days.values.to_pylist()]
    both = np.array(readings, dtype=np.int64).reshape(-1, 2)
    both[days.among(MISSING) | days.exactly(NO_DATE)] = BLANK
    day_first, month_first = both[days.codes].T
    fits = {"day-first": day_first != UNREADABLE, "month-first": month_first != UNREADABLE}
    is_date = fits["day-first"] | fits["month-first"]
    table.refuse(~is_date, column, "is no date. Write it with its year, as in 2025-06-07.")
    possible = [name for name, fit in fits.items() if (fit == is_date).all()]
    if len(possible) == 1 and order is not None and order not in possible:
        message = f"the dates can only be {possible[0]}, and were read so in spite of --date-order"
        table.note("date_order", message, _first_row(table, column, is_date & ~fits[order]), warn=True)
    if len(possible) == 1:
        order = possible[0]
    elif not possible:
        order = order or max(fits, key=lambda name: fits[name].sum())
        table.refuse(is_date & ~fits[order], column, f"is not {order}, as other dates are. Write them all one way.")
    elif order is None and (is_twofold := day_first != month_first).any():
        row = _first_row(table, column, is_twofold)
        cell = days.to_pylist()[table.columns[column].codes[row]]
        either = " or ".join(f"{day.day} {day:%B}" for day in dates_of(cell) if day)
        table.report.problems.append(
            f"{table.where(row)}: {table.named(row, column)} could be {either}, and no other date shows which. "
            "Pass --date-order day-first or --date-order month-first."
        )
    chosen: Indices = day_first if order == "day-first" else month_first
    # A date that was refused must not be refused again for being blank.
    return np.where(chosen == UNREADABLE, 0, chosen)


def _first_row(table: TextTable, column: int, values: Mask) -> int:
    return int(values[table.columns[column].codes].argmax())
