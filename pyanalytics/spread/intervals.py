"""New listings to expect in an area, with 90% prediction intervals."""

import numpy as np

from pyanalytics.numerics.arrays import Floats

INTERVAL = (0.05, 0.95)


def count_intervals(risk: Floats, futures: Floats) -> dict[str, Floats]:
    """Return the counts in each year, and by its end.

    `risk` is [year, site] for the area's sites not listed, and `futures` its new listings as [future, year].
    """
    by_year = risk.sum(axis=1)
    in_year = np.diff(by_year, prepend=0)
    counts = {}
    for name, expected, drawn in (("in_year", in_year, futures), ("by_year", by_year, futures.cumsum(axis=1))):
        low, high = np.quantile(drawn, INTERVAL, axis=0, method="inverted_cdf")
        # Where a listing is rare, nearly every future has none. The interval still holds the expected number.
        counts[f"expected_{name}"] = expected
        counts[f"{name}_low"] = np.minimum(low, np.floor(expected))
        counts[f"{name}_high"] = np.maximum(high, np.ceil(expected))
    return counts
