"""Read a date as people and spreadsheets write it."""

import re
from datetime import date, timedelta

from pyanalytics.inputs.cells.years import EPOCH, SERIAL
from pyanalytics.inputs.season.periods import MONTHS, PART, WEEKDAYS, number_among

YEARS = range(1950, 2100)
COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)", re.ASCII)


def dates_of(cell: str) -> tuple[date | None, date | None]:
    """Return the date that a cell means if days come first, and the one that it means if months do.

    >>> [str(day) for day in dates_of("6/7/25")], [str(day) for day in dates_of("5/28/2021")]
    (['2025-07-06', '2025-06-07'], ['None', '2021-05-28'])
    >>> {str(day) for cell in ["Sat, June 7th 2025", "7-Jun-25", "20250607", "45815"] for day in dates_of(cell)}
    {'2025-06-07'}
    """
    if serial := SERIAL.fullmatch(cell):
        return (EPOCH + timedelta(int(serial[1])),) * 2
    parts = PART.findall(COMPACT.sub(r"\1-\2-\3", cell.lower()))
    numbers = [number for number, _ in parts if number]
    words = [word for _, word in parts if word and word != "of" and not number_among(word, WEEKDAYS)]
    if len(words) == 1 and len(numbers) == 2 and (month := number_among(words[0], MONTHS)):
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        return (_date(year, str(month), day),) * 2
    if words or len(numbers) != 3:
        return None, None
    first, second, third = numbers
    if len(first) == 4:
        return (_date(first, second, third),) * 2
    return _date(third, second, first), _date(third, first, second)


def _date(year: str, month: str, day: str) -> date | None:
    try:
        found = date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if found.year in YEARS else None
