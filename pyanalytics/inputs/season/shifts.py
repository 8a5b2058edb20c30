"""Read the shifts that a season is cut into."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypedDict

import numpy as np

from pyanalytics.errors import InputError
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.formats.margins import TOTAL, note_footer
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.season.rota import Rule, is_rota, read_rota
from pyanalytics.inputs.season.rows import refuse_rows
from pyanalytics.options.frames import Frame, Source

COLUMNS = ("shift", "hours", "share")
# Shares such as thirds, written in full, may pass 1 by this much.
SLACK = 1e-9


class Shift(TypedDict):
    """`hours` is the shift's length over the whole season, and `share` the part of a site's boats that come in it."""

    shift: str
    hours: float
    share: float


def read_shifts(reader: Reader, source: Source) -> list[Shift]:
    """Return the shifts in the order of the file, which must give their hours and shares."""
    shifts, rota = read_shifts_or_rota(reader, source)
    if rota:
        raise InputError(
            f"{source.name}: shifts by days, dates and times are measured from a study's records. "
            "Pass this file to pyanalytics refresh --shifts, and plan without it."
        )
    return shifts


def read_shifts_or_rota(reader: Reader, source: Source) -> tuple[list[Shift], list[Rule]]:
    """Read a file that gives either each shift's hours and share, or its days, dates and times."""
    if isinstance(source, Frame) and set(COLUMNS) <= set(source.table.column_names):
        # Rows in a study or a recorded request have our headers, whatever the study maps for its files.
        reader = replace(reader, columns={})
    table = reader.read(source, reader.recognizer("shifts"))
    if is_rota(found := reader.find_columns(table, "shifts", ["shift"])):
        return [], read_rota(table, found)
    return _with_shares(table, reader.find_columns(table, "shifts", COLUMNS)), []


def _with_shares(table: TextTable, found: Mapping[str, int]) -> list[Shift]:
    table = _without_total(table, found["shift"])
    names = [table.cell(row, found["shift"]) for row in range(len(table))]
    hours, shares = (values.numbers(table, found[column], required=True) for column in ("hours", "share"))
    folded = [name.casefold() for name in names]
    is_blank = np.array([not name for name in names], dtype=bool)
    is_repeat = np.array([name in folded[:row] for row, name in enumerate(folded)], dtype=bool)
    for rows, column, complaint in (
        (is_blank, "shift", "is blank. Give each shift a name."),
        (is_repeat & ~is_blank, "shift", "is listed twice. Rename one, or add the two up in one row."),
        (hours == 0, "hours", "is no time at all. Give the shift's hours over the whole season."),
        (shares > 1, "share", "is more than all the boats. Write 34% as 0.34."),
    ):
        refuse_rows(table, rows, [found[column]], complaint)
    table.report.raise_problems()
    if (total := math.fsum(shares)) > 1 + SLACK:
        raise InputError(
            f"{table.file}: the shares add up to {total:.10g}, which is more than 1. Each is a part of the same "
            "boats, so shifts cannot overlap. Lower the shares until they add up to 1 or less."
        )
    if not total:
        raise InputError(f"{table.file}: no shift sees any boats. Give at least one a share above 0.")
    return [Shift(shift=name, hours=float(hours[row]), share=float(shares[row])) for row, name in enumerate(names)]


def _without_total(table: TextTable, names: int) -> TextTable:
    """A row of totals fills every column here, so it looks like one more shift. Alone, it is one."""
    is_total = np.array([bool(TOTAL.fullmatch(table.cell(row, names))) for row in range(len(table))], dtype=bool)
    if len(table) < 2 or not is_total.any():
        return table
    is_last = np.arange(len(table)) == len(table) - 1
    refuse_rows(table, is_total & ~is_last, [names], "looks like a sum of other shifts. Remove the row, or rename it.")
    if is_total[-1]:
        note_footer(table.file, int(table.lines[-1]), [table.cell(len(table) - 1, names)], table.report)
    return table.filter(~is_total)
