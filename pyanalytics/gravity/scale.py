"""Put the sites' traffic on the scale of what is known. Their traffic adds up to all trips."""

import math

import numpy as np

from pyanalytics.errors import InputError, counted
from pyanalytics.numerics.arrays import Floats

# The trips of a network that nothing gives a scale, so that its counts are parts per million.
RELATIVE_TOTAL = 1e6


def scaled(traffic: Floats, known: Floats, total: float | None) -> Floats:
    """Put the `known` traffic in place, and scale the sites where it is NaN to make up the `total`."""
    check_total(total, known, "the traffic that is given or measured from the records")
    is_blank, total = np.isnan(known), total or (None if (known > 0).any() else RELATIVE_TOTAL)
    if total is not None and traffic[is_blank].any():
        traffic = traffic * (total - known[~is_blank].sum()) / traffic[is_blank].sum()
    return np.where(is_blank, traffic, known)


def check_total(total: float | None, known: Floats, name: str) -> None:
    """Refuse a total that contradicts the `known` traffic, which the message calls `name`."""
    boats, has_blanks = float(np.nansum(known)), np.isnan(known).any()
    if total is not None and (total <= boats if has_blanks else not math.isclose(total, boats, rel_tol=1e-3)):
        rest = "which leaves none for the sites where it is blank" if has_blanks else "and is known for every site"
        raise InputError(
            f"--total-boats is {total:,.10g}, but {name} adds up to {counted(boats, 'boat')}, {rest}. "
            "Correct one of them, or drop --total-boats."
        )
