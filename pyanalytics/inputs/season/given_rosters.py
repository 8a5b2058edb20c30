"""Read a roster that is to be scored: one from the page, from `plan`, or of a user's own."""

from typing import TypedDict

import numpy as np

from pyanalytics.errors import InputError
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.season.rows import refuse_rows
from pyanalytics.options.frames import Source


class GivenLine(TypedDict):
    """A line as it was written, and `where` it stands. A blank `ramp` means the site's unnamed ramps."""

    site_id: str
    ramp: str
    shift: str
    inspectors: int
    where: str


def read_roster(reader: Reader, source: Source) -> list[GivenLine]:
    """Return the lines of the roster. The alternatives that `plan` may have written below it are left out."""
    table = reader.read(source, reader.recognizer("locks", also=["shift", "ramp", "inspectors"]))
    site = reader.find_columns(table, "locks", ["site_id"])["site_id"]
    shift, ramp, inspectors, alternative = map(table.find, ("shift", "ramp", "inspectors", "alternative"))
    if shift is None:
        raise InputError(table.missing("shift", "A roster needs it. To score a list of stations, use --lock-in."))
    counts = np.ones(len(table))
    if inspectors is not None:
        counts = np.nan_to_num(values.numbers(table, inspectors), nan=1.0)
        complaint = "is not a whole number. An inspector works all of a shift's season."
        refuse_rows(table, counts % 1 > 0, [inspectors], complaint)
    reader.report.raise_problems()
    return [
        GivenLine(
            site_id=table.cell(row, site),
            ramp="" if ramp is None else table.cell(row, ramp),
            shift=table.cell(row, shift),
            inspectors=int(counts[row]),
            where=table.where(row),
        )
        for row in range(len(table))
        if counts[row] and (alternative is None or table.cell(row, alternative) in ("", "0"))
    ]
