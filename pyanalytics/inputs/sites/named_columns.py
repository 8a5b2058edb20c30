"""Look up the column of the sites that an option names, as in `--ramps ramp`."""

import math
import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError, did_you_mean, listed, quoted
from pyanalytics.inputs.cells.decimals import WITH_COMMA, WITH_POINT
from pyanalytics.inputs.cells.values import MISSING
from pyanalytics.inputs.formats.table import header_key
from pyanalytics.inputs.headers import HEADERS
from pyanalytics.numerics.arrays import Floats

NUMBERS_OF_SITES = ("size", "cost", "has_station")


def named_column(
    sites: pa.Table,
    attributes: pa.Table,
    column: str,
    flag: str,
    low: float = 0.0,
    high: float = math.inf,
    whole: bool = False,
) -> Floats:
    """Return a column's number for each row of `sites`, NaN where it is blank. Anything else is refused.

    The tables are `sites` and `site_attributes`.
    """
    known = pc.unique(attributes["attribute"]).to_pylist()
    alike = [column] if column in known else [name for name in known if header_key(name) == header_key(column)]
    own = [n for n in NUMBERS_OF_SITES if header_key(column) in map(header_key, HEADERS["sites"][n])]
    if len(alike) > 1:
        raise InputError(f"{flag}: {quoted(column)} could be any of the columns {listed(alike)}. Type it exactly.")
    if alike:
        cells = attributes.filter(pc.equal(attributes["attribute"], alike[0]))
        cells = cells.take(pc.index_in(sites["site_id"], cells["site_id"]))
        texts, numbers = cells["value"].to_pylist(), cells["number"].to_numpy()
    elif own and own[0] in sites.column_names and sites[own[0]].null_count < sites.num_rows:
        texts, numbers = sites[own[0]].to_pylist(), sites[own[0]].cast(pa.float64()).to_numpy()
    else:
        raise InputError(
            f"{flag}: the sites have no column {quoted(column)}.{did_you_mean(column, known)} "
            f"Their further columns are {listed(known, 15) or 'none'}. Name one of those, or add it and refresh."
        )
    is_filled = np.array([text is not None and str(text).lower() not in MISSING for text in texts], dtype=bool)
    for wrong, complaint in (
        (is_filled & np.isnan(numbers), "not one plain number"),
        (numbers < low, f"below {low:g}" if low else "negative"),
        (numbers > high, f"above {high:g}"),
        (whole & (np.floor(numbers) < numbers), "not a whole number"),
    ):
        if wrong.any():
            row = int(wrong.argmax())
            remedy = "Correct it in the sites file, or leave it blank."
            if np.isnan(numbers[row]) and all(re.match(form, str(texts[row])) for form in (WITH_POINT, WITH_COMMA)):
                remedy = "It could be read two ways: refresh with --decimal point or --decimal comma."
            raise InputError(
                f"{flag}: site {quoted(sites['site_id'][row].as_py())} has {column} {quoted(texts[row])}, which is "
                f"{complaint} ({wrong.sum():,} like it). {remedy}"
            )
    return np.asarray(numbers, dtype=np.float64)
