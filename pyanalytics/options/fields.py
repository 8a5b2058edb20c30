"""Options that are declared once, as dataclass fields, and serve as flags, TOML keys and keyword arguments."""

import dataclasses
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from pyanalytics.errors import InputError, did_you_mean, quoted
from pyanalytics.options.frames import Frame, is_data_frame
from pyanalytics.options.parsers import Parser, for_species, text, yes_or_no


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
                parsed[name] = _parse(name, declared[name], value, folder)
            except ValueError as expected:
                shown = f"this {type(value).__name__}" if is_data_frame(value) else quoted(value)
                problems.append(f"{where(key)}: {shown} is not {expected}.")
            else:
                parsed[name] = parsed[name] if name == key else not parsed[name]
    if problems:
        raise InputError(*problems)
    return parsed


def _parse(name: str, declared: Option, value: Any, folder: Path) -> Any:
    def one(item: Any, number: str = "") -> Any:
        result = declared.parse(item)
        if isinstance(result, Frame):
            result.name = f"{name}{number} (a data frame)"
        return folder / result if isinstance(result, Path) else result

    if not declared.repeatable:
        return one(value)
    if isinstance(value, Mapping) and declared.parse is for_species:
        return tuple(f"{text(key)}={item if isinstance(item, float) else text(item)}" for key, item in value.items())
    # A data frame can be iterated, but is one value. A column of one is several.
    is_many = isinstance(value, Iterable) and not isinstance(value, str | Mapping) and not hasattr(value, "columns")
    items = list(value) if is_many and not hasattr(value, "read_all") else [value]
    return tuple(one(item, f" {number}" * (len(items) > 1)) for number, item in enumerate(items, start=1))
