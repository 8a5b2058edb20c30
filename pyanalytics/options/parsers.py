"""The parser of each kind of value that an option can have."""

import logging
import math
import numbers
import os
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from pyanalytics.options.frames import Frame, Source, is_data_frame

# Takes what the user gave, and returns the value or raises ValueError with what was expected.
Parser: TypeAlias = Callable[[Any], Any]

# These could be thousands or decimals, as 1,344 and 1.344 could.
TWOFOLD = r"[1-9]\d{0,2}[.,]\d{3}"
# A number with the decimal mark {0}, whose thousands are marked by {1}, a space or not at all.
WRITTEN = r"(\d+|[1-9]\d{{0,2}}(({1}\d{{3}})+|( \d{{3}})+))({0}\d+)?"

log = logging.getLogger("pyanalytics")


def text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int) or not str(value).strip():
        raise ValueError("text")
    if any("\ud800" <= character <= "\udfff" for character in str(value)):
        raise ValueError("UTF-8 text")
    return str(value).strip()


def path(value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or not str(value).strip() or "\0" in str(value):
        raise ValueError("a path")
    return Path(value).expanduser()


def source(value: Any) -> Source:
    """A file, or a data frame in its place."""
    return Frame(value, "a data frame") if is_data_frame(value) else path(value)


def for_species(value: Any) -> str:
    """`NAME=VALUE`, for a species or a site. In study.toml and in Python, a table of values by name serves too."""
    return text(value)


def yes_or_no(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("true or false")
    return value


def one_of(*choices: str) -> Parser:
    def parse(value: Any) -> str:
        if value not in choices:
            raise ValueError("one of " + ", ".join(choices))
        return str(value)

    return parse


def number(expected: str, allows: Callable[[float], bool], kind: type = float) -> Parser:
    def parse(value: Any) -> Any:
        try:
            if isinstance(value, bool) or not isinstance(value, str | numbers.Number):
                raise ValueError
            amount = float(value)  # type: ignore[arg-type]
        except (ValueError, TypeError, OverflowError):
            raise ValueError(expected) from None
        if not math.isfinite(amount) or not allows(amount) or kind(amount) != amount:
            raise ValueError(expected)
        return kind(amount)

    return parse


def amount(expected: str, allows: Callable[[float], bool]) -> Parser:
    """Make the parser of a number that people write with a currency sign, or with its thousands marked.

    >>> [wage(written) for written in ("$1,500", "1.500,50 €", "22,50", "1 344")]
    [1500.0, 1500.5, 22.5, 1344.0]
    """
    plain = number(expected, allows)

    def parse(value: Any) -> Any:
        if not isinstance(value, str):
            return plain(value)
        digits = _without_currency(value)
        if re.fullmatch(TWOFOLD, digits) and "." in digits:
            thousands = digits.replace(".", "")
            if digits != value.strip():
                raise ValueError(f"clear: it could be {thousands} or {digits}0. Write one of those")
            log.warning("%s was read with a decimal point. If you mean %s, write that.", digits, thousands)
        if re.fullmatch(WRITTEN.format(r"\.", ","), digits):
            return plain(re.sub("[, ]", "", digits))
        if re.fullmatch(WRITTEN.format(",", r"\."), digits):
            return plain(re.sub("[. ]", "", digits).replace(",", "."))
        # A shell takes $1 out of $1,500 and leaves ",500", which is no number.
        return plain(digits)

    return parse


def with_decimal_comma(value: Any) -> Any:
    """Settle an amount that could be read two ways, for a user whose decimal mark is the comma."""
    if isinstance(value, str) and re.fullmatch(TWOFOLD, digits := _without_currency(value)):
        return float(digits.replace(".", "").replace(",", "."))
    return value


def _without_currency(written: str) -> str:
    """Take off a currency sign at either end, and turn the other marks of thousands into spaces."""
    signs = "".join(character for character in written if unicodedata.category(character) == "Sc")
    return re.sub("[\xa0\u202f\u2009'\u2019]", " ", written).strip(signs + " ")


wage = amount("an amount above 0", lambda amount: 0 < amount <= 1e15)
count = number("a whole number of 0 or more", lambda amount: 0 <= amount < 2**31, int)
positive_count = number("a whole number of 1 or more", lambda amount: 1 <= amount < 2**31, int)
share = number("a share above 0 and at most 1, such as 0.8", lambda amount: 0 < amount <= 1)
seconds = number("a number of seconds above 0", lambda amount: amount > 0)
