"""The typed keywords of the public functions.

A signature gives each option's name and type, for editors and type checkers. Its default, check and help stand once, in
its field of `Study` or `Request`, so every keyword defaults to None, which means not given.
"""

import functools
import inspect
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from typing import Any, ParamSpec, TypeAlias, TypeVar

from pyanalytics.errors import InputError, did_you_mean
from pyanalytics.options.fields import flag
from pyanalytics.options.frames import DataFrame

P = ParamSpec("P")
T = TypeVar("T")

StrPath: TypeAlias = str | PathLike[str]
FileOrFrame: TypeAlias = StrPath | DataFrame
OneOrMore: TypeAlias = T | Iterable[T]
BySpecies: TypeAlias = OneOrMore[str] | Mapping[str, str]


def checked_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """Make an unknown keyword an InputError with a suggestion, and let `no_x=True` mean `x=False`, as a flag does."""
    known = inspect.signature(function).parameters
    negated = {f"no_{name}": name for name, parameter in known.items() if parameter.annotation == bool | None}

    @functools.wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        for key in keywords.keys() & negated.keys():
            if (value := keywords.pop(key)) is not None:
                keywords[negated[key]] = not value if isinstance(value, bool) else value
        if unknown := [key for key in keywords if key not in known]:
            raise InputError(*(f"{flag(key)}: there is no such setting.{did_you_mean(key, known)}" for key in unknown))
        return function(*arguments, **keywords)

    return call


def keywords_of(original: Callable[P, object]) -> Callable[[Callable[..., T]], Callable[P, T]]:
    """Give a function that ends in `**settings` the typed keywords of another."""
    shared = [each for each in inspect.signature(original).parameters.values() if each.kind is each.KEYWORD_ONLY]

    def give(function: Callable[..., T]) -> Callable[P, T]:
        own = inspect.signature(function)
        *leading, _ = own.parameters.values()
        vars(function)["__signature__"] = own.replace(parameters=[*leading, *shared])
        return function

    return give


def settings_among(arguments: Mapping[str, Any], *others: str) -> dict[str, Any]:
    """Pick the settings that were given from `locals()`, taken on a function's first line."""
    return {name: value for name, value in arguments.items() if name not in others and value is not None}
