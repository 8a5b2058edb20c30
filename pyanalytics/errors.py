"""The errors that a user can act on. The command line prints them without a traceback."""

import difflib
from collections.abc import Iterable


class PyanalyticsError(Exception):
    """The work could not be finished. Whatever was stored before is unchanged."""


class InputError(PyanalyticsError):
    """A mistake in a file, a setting or a request: one message for each problem found."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


def quoted(value: object) -> str:
    """Show a user's value inside a message: in quotes, on one line, and not too long.

    >>> print(quoted("18-0380"))
    "18-0380"
    """
    text = "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(value)[:81])
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'


def listed(values: Iterable[object], most: int = 5) -> str:
    """Show the first few of a user's values.

    >>> print(listed("abc", most=2))
    "a", "b" and 1 more
    """
    everything = list(values)
    shown = ", ".join(map(quoted, everything[:most]))
    return shown if len(everything) <= most else f"{shown} and {len(everything) - most:,} more"


def counted(count: float, noun: str) -> str:
    """Put a number before a noun.

    >>> counted(1, "row"), counted(1204.5, "boat")
    ('1 row', '1,204.5 boats')
    """
    number = f"{count:,.2f}".rstrip("0").rstrip(".") if abs(count) >= 1 else f"{count:.3g}"
    return f"{number} {noun}" if count == 1 else f"{number} {noun}s"


def roughly(estimate: float) -> float:
    """Keep two significant digits of an estimate, which is as many as we know.

    >>> roughly(37468.84), roughly(8.26)
    (37000.0, 8.3)
    """
    return float(f"{estimate:.2g}")


def did_you_mean(typed: str, known: Iterable[str]) -> str:
    """Return a sentence that suggests the nearest known names, or nothing if none is near."""
    by_folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(typed.casefold(), by_folded, n=3)
    return f" Did you mean {' or '.join(quoted(by_folded[name]) for name in near)}?" if near else ""
