"""Read movements laid out as a square matrix: a row for each origin, a column for each destination."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from pyanalytics.errors import InputError, counted, listed
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.formats.columns import Column
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.sites.ids import SiteIndex, spelling_key


def count_ids(cells: Iterable[str], index: SiteIndex) -> int:
    """Count the cells that name a site, as those of a matrix's header do."""
    return sum(index.knows(_as_id(cell, index)) for cell in cells)


def is_matrix(table: TextTable, index: SiteIndex) -> bool:
    """Say whether the header is made of site ids, and not one row of a list that has no header."""
    known = count_ids(table.headers, index)
    return 2 * known >= len(table.headers) and known >= 2 and (len(table.headers) > 3 or len(table) <= 3)


def read_matrix(table: TextTable, matching: Matching) -> Trips:
    headers = [_as_id(header, matching.index) for header in table.headers]
    is_square = len(table) == len(headers) and (values.is_numeric(table, 0) or table.columns[0].among([""]).all())
    is_labelled = not is_square and not matching.index.knows(headers[0])
    destinations = headers[is_labelled:]
    if len(table) != len(destinations) or not all(destinations):
        raise InputError(
            f"{table.file}: the header lists sites, as a matrix's does, but there are {counted(len(table), 'row')} "
            f"for {counted(sum(map(bool, destinations)), 'site')}. Give each site one row and one column, or "
            "name the columns origin, destination and boats."
        )
    origins = table.columns[0].to_pylist() if is_labelled else destinations
    if is_labelled and not headers[0] and origins == [str(row + 1) for row in range(len(table))]:
        are_ids = set(map(spelling_key, origins)) == set(map(spelling_key, destinations))
        origins = origins if are_ids else destinations
    for axis in (origins, destinations):
        if repeated := [site_id for site_id, count in Counter(axis).items() if count > 1]:
            raise InputError(f"{table.file}: the matrix has {listed(repeated)} twice. Keep one of each.")
    order = "" if origins is not destinations else ", in the order of the header,"
    table.note("matrix", f"read as a matrix whose rows{order} are origins and whose columns are destinations")

    cells = table.columns[is_labelled:]
    if blank := sum(int(column.counts()[column.among([""])].sum()) for column in cells):
        table.note("blank_cells", f"{counted(blank, 'blank cell')} of the matrix counted as 0 boats")
    filled = [np.flatnonzero(~column.among(["", "0"])[column.codes]) for column in cells]
    rows, columns = np.concatenate(filled), np.repeat(np.arange(len(cells)), list(map(len, filled)))
    as_list = replace(
        table,
        headers=("origin", "destination", "boats"),
        columns=(
            Column.of(origins).take(rows),
            Column.of(destinations).take(columns),
            Column.joined([column.take(kept) for column, kept in zip(cells, filled, strict=True)]),
        ),
        lines=table.lines[rows],
    )
    return matching.pairs(as_list, 0, 1, values.numbers(as_list, 2, required=True))


def _as_id(header: str, index: SiteIndex) -> str:
    """Undo R's habit of putting an X before a column name that starts with a digit."""
    is_from_r = header[:1] == "X" and header[1:2].isdigit() and not index.candidates(header)
    return header[1:] if is_from_r else header
