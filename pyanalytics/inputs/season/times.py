"""Read a time of day as people and spreadsheets write it."""

import re

DAY = 24 * 3600
NAMED = {"noon": DAY // 2, "midday": DAY // 2, "midnight": 0, "1 day, 0:00:00": DAY}
HALF_OF_DAY = r"\s*(?:(?P<half>[ap])\.?\s?(?:m\.?)?|h|hrs?|hours)?"
# A zone is passed over, since the time before it is the one on the clock there.
ZONE = r"\s*(?:z|utc|gmt|[a-z]{1,2}[sd]t|[+-]\d\d:?\d\d)?"
CLOCK = re.compile(
    rf"(?P<hour>\d\d?)\s*[:h]\s*(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?{HALF_OF_DAY}{ZONE}", re.ASCII
)
DIGITS = re.compile(rf"(?P<hour>\d\d?)(?P<minute>\d\d)?(?P<second>)(?:[.,]0)?{HALF_OF_DAY}", re.ASCII)
# Without its AM or PM, 7.30 could be half past seven or 7.3 hours.
DOTTED = re.compile(r"(?P<hour>\d\d?)\.(?P<minute>\d\d)(?P<second>)\s*(?P<half>[ap])\.?\s?(?:m\.?)?", re.ASCII)
FRACTION = re.compile(r"0?[.,]\d+|\d[.,]\d+e-\d+", re.ASCII)


def seconds_of(cell: str, has_minutes: bool = False) -> int | None:
    """Return the seconds since midnight, or None for what is no time of day.

    A bare number under 100 is an hour, unless the other numbers of its column show that it `has_minutes`.

    >>> {seconds_of(cell) / 3600 for cell in ["7:30 AM", "0730", "730", "07:30:00", "0.3125", "7h30", "7.30 a.m."]}
    {7.5}
    >>> seconds_of("12 am"), seconds_of("15", has_minutes=True), seconds_of("7.30"), seconds_of("13:00 AM")
    (0, 900, None, None)
    """
    text = " ".join(cell.lower().split())
    if text in NAMED:
        return NAMED[text]
    if FRACTION.fullmatch(text):
        # A spreadsheet may have saved the fraction with few digits, so it is rounded to the minute.
        return round(float(text.replace(",", ".")) * 1440) * 60
    if has_minutes and text.isdecimal():
        text = text.zfill(4)
    if not (found := CLOCK.fullmatch(text) or DIGITS.fullmatch(text) or DOTTED.fullmatch(text)):
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"] == "a" and hour > 12:
        return None
    if found["half"] and hour <= 12:
        hour = hour % 12 + 12 * (found["half"] == "p")
    seconds = 3600 * hour + 60 * minute + second
    return seconds if minute < 60 and second < 60 and seconds <= DAY else None


def shown(seconds: int) -> str:
    """Write a time of day on the 24-hour clock.

    >>> shown(27000)
    '7:30'
    """
    return f"{seconds // 3600}:{seconds // 60 % 60:02}"
