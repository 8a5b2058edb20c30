"""Options that are declared once, as dataclass fields, and serve as flags, TOML keys and keyword arguments."""

import dataclasses
import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from pyanalytics.errors import InputError, did_you_mean, quoted

# Takes what the user gave, and returns the value or raises ValueError with what was expected.
Parser: TypeAlias = Callable[[Any], Any]


@dataclasses.dataclass(frozen=True)
class Option:
    """How to read a field. One with no `metavar` is a switch, or has no flag if it is not a yes/no."""

    parse: Parser
    metavar: str | None
    help: str
    repeatable: bool


def option(default: Any, parse: Parser, metavar: str | None, help: str) -> Any:
    """Declare a field. A tuple as default makes it repeatable."""
    declared = Option(parse, metavar, help, repeatable=isinstance(default, tuple))
    return dataclasses.field(default=default, metadata={"option": declared})


def options_of(cls: Any) -> dict[str, Option]:
    return {field.name: field.metadata["option"] for field in dataclasses.fields(cls) if field.metadata}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def parse_options(
    cls: Any, given: Mapping[str, Any], folder: Path = Path(), where: Callable[[str], str] = flag
) -> dict[str, Any]:
    """Check and convert values for the fields of `cls`. None means not given. Paths start from `folder`."""
    declared, parsed, problems = options_of(cls), {}, []
    for key, value in given.items():
        name = key.removeprefix("no_")
        if name not in declared or (name != key and declared[name].parse is not yes_or_no):
            problems.append(f"{where(key)}: there is no such setting.{did_you_mean(key, declared)}")
        elif value is not None:
            try:
                parsed[name] = _parse(declared[name], value, folder)
            except ValueError as expected:
                problems.append(f"{where(key)}: {quoted(value)} is not {expected}.")
            else:
                parsed[name] = parsed[name] if name == key else not parsed[name]
    if problems:
        raise InputError(*problems)
    return parsed


def _parse(declared: Option, value: Any, folder: Path) -> Any:
    def one(item: Any) -> Any:
        result = declared.parse(item)
        return folder / result if isinstance(result, Path) else result

    if not declared.repeatable:
        return one(value)
    is_many = isinstance(value, Iterable) and not isinstance(value, str | Mapping)
    return tuple(map(one, value if is_many else [value]))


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
