"""Read the days, dates and times that a shift or a season covers."""

import calendar
import datetime
import re
from collections.abc import Callable
from typing import TypeVar

from pyanalytics.inputs.season.times import DAY, seconds_of

T = TypeVar("T")
EVERY = ("", "all", "any", "daily", "every day", "all days", "all day", "all season")
GROUPS = {"weekend": "sat-sun", "weekends": "sat-sun", "weekday": "mon-fri", "weekdays": "mon-fri"}
AND = re.compile(r"\s*(?:[,;&+]|\band\b)\s*")
TO = re.compile(r"\s*(?:[-\u2013\u2014]|\.\.|\b(?:to|through|thru|until)\b)\s*")
# In "1-8 pm" both times may be of the afternoon, and in "6-8 pm" the first may not be.
ONLY_LAST_PM = re.compile(rf"[1-9]\d?(?::\d\d)?{TO.pattern}[\d:.]+\s*p\.?\s?m?\.?", re.IGNORECASE)
# A date of any year is written as 100 × month + day, so that dates compare as numbers.
NEW_YEAR, YEARS_END = 101, 1231
LEAP_YEAR = 2024
MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()  # noqa: SIM905
PART = re.compile(r"(\d+)(?:st|nd|rd|th)?|([^\W\d_]+)", re.ASCII)


def number_among(word: str, names: list[str]) -> int | None:
    """Return the place, from 1, of the month or weekday that a word names in full or in short.

    >>> number_among("Sept", MONTHS), number_among("tues", WEEKDAYS), number_among("ma", MONTHS)
    (9, 2, None)
    """
    named = (number for number, name in enumerate(names, start=1) if name.startswith(word.lower()))
    return next(named, None) if len(word) >= 3 else None


def weekdays_of(cell: str) -> list[int]:
    """Return days of the week, with 1 for Monday.

    >>> weekdays_of("Weekends"), weekdays_of("Fri-Mon, Wednesday")
    ([6, 7], [1, 3, 5, 6, 7])
    """
    days = set()
    for part in AND.split("mon-sun" if cell.lower() in EVERY else cell.lower().replace("/", ",")):
        ends = _ends(GROUPS.get(part, part), lambda word: number_among(word.rstrip("s."), WEEKDAYS))
        if ends is None:
            raise ValueError('days of the week, such as "weekends", "Mon-Fri" or "Fri, Sat"')
        days |= {(ends[0] + step - 1) % 7 + 1 for step in range((ends[1] - ends[0]) % 7 + 1)}
    return sorted(days)


def dates_of_year(cell: str) -> list[tuple[int, int]]:
    """Return the first and the last date of each period. A year is passed over, so that a rota serves every season.

    >>> dates_of_year("June, Aug-Sep"), dates_of_year("May 15 to 4 July"), dates_of_year("2025-05-15 - 2025-07-04")
    ([(601, 630), (801, 930)], [(515, 704)], [(515, 704)])
    """
    periods = []
    for part in AND.split("jan-dec" if cell.lower() in EVERY else re.sub(r",\s*(?=\d{4}(?!-))", " ", cell.lower())):
        if (ends := _ends(part, _date_or_month)) is None:
            raise ValueError('dates, such as "June", "June-July" or "May 15 to July 4"')
        periods += _parted_at_new_year(ends[0][0], ends[1][1])
    return periods


def a_day_later(first: int, last: int) -> list[tuple[int, int]]:
    """Return the periods that hold the day after each date of this one.

    >>> a_day_later(601, 630), a_day_later(1201, 1231)
    ([(602, 701)], [(101, 101), (1202, 1231)])
    """
    later = (datetime.date(LEAP_YEAR, *divmod(date, 100)) + datetime.timedelta(days=1) for date in (first, last))
    return _parted_at_new_year(*(100 * date.month + date.day for date in later))


def _parted_at_new_year(first: int, last: int) -> list[tuple[int, int]]:
    return [(first, last)] if first <= last else [(NEW_YEAR, last), (first, YEARS_END)]


def times_of_day(cell: str) -> tuple[int, int]:
    """Return the first and the last second of a part of the day. The last is the smaller if it is past midnight.

    >>> times_of_day("6:00-13:00"), times_of_day("1 pm to midnight")
    ((21600, 46800), (46800, 86400))
    """
    ends = (0, DAY) if cell.lower() in EVERY else _ends(cell.lower(), seconds_of)
    if ends is None or ends[0] == ends[1]:
        raise ValueError('a part of the day, such as "6:00-13:00" or "1 pm to 8 pm"')
    if ONLY_LAST_PM.fullmatch(cell.strip()) and ends[0] + DAY // 2 < ends[1]:
        raise ValueError('clear about its start. Give that its AM or PM too, as in "1 pm to 8 pm"')
    return ends[0], ends[1] or DAY


def _ends(text: str, read: Callable[[str], T | None]) -> tuple[T, T] | None:
    """Read one value or a range. A hyphen may stand inside a value too, so each is tried as the range's."""
    for cut in TO.finditer(text):
        first, last = read(text[: cut.start()]), read(text[cut.end() :])
        if first is not None and last is not None:
            return first, last
    return None if (only := read(text)) is None else (only, only)


def _date_or_month(text: str) -> tuple[int, int] | None:
    """Return the first and the last date that a date or a month covers. 6/7 is neither, as it has two meanings."""
    parts = PART.findall(text)
    numbers, words = [number for number, _ in parts if number], [word for _, word in parts if word]
    days = [int(number) for number in numbers if len(number) < 4]
    if len(words) == 1 and len(days) <= 1:
        month = number_among(words[0], MONTHS)
    elif not words and len(days) == 2 and re.fullmatch(r"(\d{4}-)?\d\d-\d\d", text):
        month = days.pop(0)
    else:
        return None
    if month is None or not 1 <= month <= 12:
        return None
    length = calendar.monthrange(LEAP_YEAR, month)[1]
    first, last = (days[0], days[0]) if days else (1, length)
    return (100 * month + first, 100 * month + last) if 1 <= first <= length else None
