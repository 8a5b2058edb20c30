"""The parser of each kind of value that an option can have."""

import math
import numbers
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeAlias

from pyanalytics.options.frames import Frame, Source, is_data_frame

# Takes what the user gave, and returns the value or raises ValueError with what was expected.
Parser: TypeAlias = Callable[[Any], Any]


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
    """`SPECIES=VALUE`. In study.toml and in Python, a table of values by species serves too."""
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


count = number("a whole number of 0 or more", lambda amount: 0 <= amount < 2**31, int)
positive_count = number("a whole number of 1 or more", lambda amount: 1 <= amount < 2**31, int)
share = number("a share above 0 and at most 1, such as 0.8", lambda amount: 0 < amount <= 1)
seconds = number("a number of seconds above 0", lambda amount: amount > 0)
