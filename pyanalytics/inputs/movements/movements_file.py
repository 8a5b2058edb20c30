"""Read a movements file, whichever of its three layouts it has."""

from collections.abc import Sequence

import numpy as np

from pyanalytics.errors import listed
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.headers import DETAILS
from pyanalytics.inputs.movements.matrices import count_ids, is_matrix, read_matrix
from pyanalytics.inputs.movements.surveys import read_survey
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.reader import Reader
from pyanalytics.numerics.arrays import Floats
from pyanalytics.options.frames import Source


def read_movements(reader: Reader, path: Source, matching: Matching | None, count_rows: bool) -> Trips | None:
    """Read a list of pairs, a matrix or a survey. With no sites to match, just check what can be."""
    named = reader.recognizer("movements")

    def score(cells: Sequence[str]) -> int:
        ids = count_ids(set(cells), matching.index) if matching else 0
        return limits.COLUMNS * named(cells) + ids

    def is_data(table: TextTable, row: int) -> bool:
        # A matrix's short row is no row of zeros.
        if matching is None or not named(table.headers):
            return False
        return reader.names_a_site("movements", matching.knows)(table, row)

    table = reader.read(path, score, is_data=is_data)
    found = reader.find_columns(table, "movements")
    # A list of pairs that are names is read as a survey by mapping its columns to a survey's.
    ends = {found.get("origin"), found.get("destination")}
    is_list = None not in ends and not ends & {found.get("last_site"), found.get("next_site")}
    is_survey = not is_list and bool({"last_site", "next_site"} & found.keys())
    if not is_list and not is_survey:
        if matching is None and len(table) + 1 >= len(table.headers) >= len(table):
            return None
        if matching is not None and is_matrix(table, matching.index):
            return read_matrix(table, matching)
    required = ["inspection_site"] if is_survey else ["origin", "destination"]
    reader.find_columns(table, "movements", required)
    ids = [found[name] for name in [*required, "last_site", "next_site", *DETAILS["movements"]] if name in found]
    boats = _boats(table, found.get("boats"), ids, count_rows, is_survey)
    if matching is None:
        return None
    if is_survey:
        return read_survey(table, found, boats, matching)
    return matching.pairs(table, found["origin"], found["destination"], boats)


def _boats(table: TextTable, column: int | None, ids: Sequence[int], count_rows: bool, is_survey: bool) -> Floats:
    if column is not None and not count_rows:
        boats = values.numbers(table, column, required=True)
        if (empty := boats == 0).any():
            table.note("no_boats", "rows with 0 boats make no edge", int(empty.argmax()), empty.sum())
        return boats
    # A first column with no header holds row numbers.
    others = [at for at, header in enumerate(table.headers) if at not in ids and (at or header)]
    if not count_rows and (numeric := [table.headers[at] for at in others if values.is_numeric(table, at)]):
        table.report.problems.append(
            f"{table.file}: there is no column of boats, but there are numbers in {listed(numeric)}. If they count "
            'boats, rename the column to boats or put boats = "its header" under [columns.movements] in '
            "study.toml. If each row is one boat, pass --count-rows."
        )
    if not is_survey:
        table.note("rows_counted", "each row counted as one boat", rows=len(table))
    return np.ones(len(table))
