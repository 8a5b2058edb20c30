"""Numbers and lists, as a summary words them."""

from collections.abc import Sequence

WIDTH = 120


def percent(share: float) -> str:
    """Keep 100% for the whole.

    >>> percent(0.997), percent(1 - 1e-15)
    ('over 99%', '100%')
    """
    return "over 99%" if 0.995 <= round(share, 9) < 1 else f"{share:.0%}"


def first_few(start: str, names: Sequence[str], width: int = WIDTH) -> str:
    """Follow `start` with as many names as fit on its line, and count the rest.

    >>> first_few("At ", ["Gull", "Pelican", "North Long", "Whitefish"], width=30)
    'At Gull, Pelican and 2 more.'
    """
    # Every name takes at least three characters.
    for shown in range(min(len(names), width // 3), 0, -1):
        rest = f" and {len(names) - shown:,} more" * (shown < len(names))
        if len(line := f"{start}{', '.join(names[:shown])}{rest}.") <= width:
            break
    return line
