"""Find the year in a cell that holds one, or a date."""

import datetime
import re
from collections.abc import Sequence

import numpy as np

from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.numerics.arrays import Indices

NO_YEAR = 0
_YEAR = r"(1[6-9]\d\d|2[01]\d\d)"
ANYWHERE = re.compile(rf"(?<!\d){_YEAR}(?!\d)")
# A year with a fraction, an ISO date or a date with no separators, in which other digits may look like a year.
LEADING = re.compile(rf"{_YEAR}([.,]\d+$|-\d\d-\d\d|[01]\d[0-3]\d$)")
# How ArcGIS writes a date in JSON.
MILLISECONDS = re.compile(r"-?\d{9,10}000")
# How a spreadsheet writes a date that has lost its format: in days since its epoch, from 1927 to 2091.
SERIAL, EPOCH = re.compile(r"([1-6]\d{4})([.,]\d+)?"), datetime.date(1899, 12, 30)


def year_of(cell: str, is_date: bool = False) -> int:
    """Return the earliest year in a cell.

    >>> [year_of(cell) for cell in ["6/12/2019", "20190612", "2019.1987", "2014, 2012", "6/12/19"]]
    [2019, 2019, 2019, 2012, 0]
    >>> year_of("43830", is_date=True), year_of("43831", is_date=True), year_of("20111")
    (2019, 2020, 0)
    """
    if is_date and (serial := SERIAL.fullmatch(cell)):
        return (EPOCH + datetime.timedelta(int(serial[1]))).year
    if leading := LEADING.match(cell):
        return int(leading[1])
    if MILLISECONDS.fullmatch(cell):
        return (datetime.date(1970, 1, 1) + datetime.timedelta(milliseconds=int(cell))).year
    return min(map(int, ANYWHERE.findall(cell)), default=NO_YEAR)


def read_years(table: TextTable, columns: Sequence[int]) -> Indices:
    """Return each row's year from the first of `columns` that has one, or NO_YEAR."""
    years = np.full(len(table), NO_YEAR)
    for column in columns:
        cells, is_date = table.columns[column], "year" not in table.headers[column].lower()
        given = np.array([year_of(cell, is_date) for cell in cells.values.to_pylist()], dtype=np.int64)
        years = np.where(years == NO_YEAR, given[cells.codes], years)
    return years
