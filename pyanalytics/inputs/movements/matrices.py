"""Read movements laid out as an origin-destination matrix, such as a pivot table."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from pyanalytics.errors import InputError, counted, listed, quoted
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.cells.spelling import words_of
from pyanalytics.inputs.formats.columns import Column
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.report import Report
from pyanalytics.inputs.sites.ids import spelling_key
from pyanalytics.numerics.arrays import Floats

# The words by which the top left cell says what the rows are.
ORIGIN = re.compile(r"from\w*|orig\w*|sources?|src|last\w*|prev\w*|prior|depart\w*|start|o")
DESTINATION = re.compile(r"to(lake|site|id)?|dest\w*|targets?|dst|next\w*|arriv\w*|receiv\w*|end|d")
NAME_THE_ROWS = r'Write "origin \ destination" in the top left cell if rows are origins, or "destination \ origin"'
AS_A_LIST = "name the columns origin, destination and boats"


def count_sites(cells: Iterable[str], matching: Matching) -> int:
    """Count the cells that name a site, as those of a matrix's header do."""
    return sum(matching.knows(_as_id(cell, matching)) for cell in cells)


def with_labels_first(table: TextTable, matching: Matching) -> TextTable:
    """Move the column of row labels to the front, if just one column is headed as an origin or a destination."""
    labels = [at for at, header in enumerate(table.headers) if _ends_named(header) and not matching.knows(header)]
    if len(labels) != 1 or not _holds_sites(table, labels[0], matching, share=0.5):
        return table
    order = [*labels, *(at for at in range(len(table.headers)) if at not in labels)]
    headers, columns = zip(*((table.headers[at], table.columns[at]) for at in order), strict=True)
    return replace(table, headers=headers, columns=columns)


def is_matrix(table: TextTable, matching: Matching) -> bool:
    """Say whether the header is made of sites, and is not the first row of a list that has no header."""
    headers = [header for header in table.headers if not matching.is_margin(header)]
    known = count_sites(headers, matching)
    if known and _is_corner(table.headers, matching):
        return 2 * known >= len(headers) - 1 or _holds_sites(table, 0, matching, share=0.5)
    return 2 * known >= len(headers) and known >= 2 and (len(headers) > 3 or len(table) <= 3)


def read_matrix(table: TextTable, matching: Matching) -> Trips:
    headers = [_as_id(header, matching) for header in table.headers]
    is_labelled = _has_row_labels(table, headers, matching)
    others = [at for at in range(is_labelled, len(headers)) if _holds_no_trips(table, at, is_labelled, matching)]
    kept = [at for at in range(is_labelled, len(headers)) if at not in others]
    across = [headers[at] for at in kept]
    down = _row_labels(table, across, matching) if is_labelled else across
    if len(table) != len(down) or not all(across) or not across:
        raise InputError(
            f"{table.file}: the header lists sites, as a matrix's does, but there are {counted(len(table), 'row')} "
            f"for {counted(sum(map(bool, across)), 'site')}. Start each row with its site's id, under the header "
            f"origin, or {AS_A_LIST}."
        )
    is_trips = np.array([not matching.is_margin(label) for label in down], dtype=bool)
    for axis in (np.array(down)[is_trips].tolist(), across):
        if repeated := [site_id for site_id, count in Counter(axis).items() if count > 1 and site_id]:
            raise InputError(f"{table.file}: the matrix has {listed(repeated)} twice. Keep one of each.")
    is_transposed = is_labelled and _rows_are_destinations(table)
    ends = ("destination", "origin") if is_transposed else ("origin", "destination")
    order = ", in the order of the header," if down is across else ""
    table.note("matrix", f"read as a matrix whose rows{order} are {ends[0]}s and whose columns are {ends[1]}s")
    if skipped := [*(headers[at] for at in others), *np.array(down)[~is_trips].tolist()]:
        table.note("totals", f"the matrix was read without {listed(dict.fromkeys(skipped))}")

    cells = [table.columns[at] for at in kept]
    if blank := sum(int((column.among([""])[column.codes] & is_trips).sum()) for column in cells):
        table.note("blank_cells", f"{counted(blank, 'blank cell')} of the matrix counted as 0 boats")
    filled = [np.flatnonzero(~column.among(["", "0"])[column.codes] & is_trips) for column in cells]
    rows, columns = np.concatenate(filled), np.repeat(np.arange(len(cells)), list(map(len, filled)))
    as_list = replace(
        table,
        headers=(*ends, "boats"),
        columns=(
            Column.of(down).take(rows),
            Column.of(across).take(columns),
            Column.joined([column.take(used) for column, used in zip(cells, filled, strict=True)]),
        ),
        lines=table.lines[rows],
    )
    boats = values.numbers(as_list, 2, required=True)
    for at in (at for at in others if matching.is_margin(headers[at])):
        _check_totals(table, at, np.where(is_trips, np.bincount(rows, boats, len(table)), np.nan))
    return matching.pairs(as_list, ends.index("origin"), ends.index("destination"), boats)


def _as_id(header: str, matching: Matching) -> str:
    """Undo R's habit of putting an X before a column name that starts with a digit."""
    is_from_r = header[:1] == "X" and header[1:2].isdigit() and not matching.index.knows(header)
    return header[1:] if is_from_r else header


def _is_corner(headers: Sequence[str], matching: Matching) -> bool:
    """Say whether the first header is plainly a label for the rows, and no site that the sites file lacks."""
    corner, *others = headers
    if count_sites([corner], matching) or any(map(str.isdigit, corner)):
        return False
    is_unlike_the_ids = all(any(map(str.isdigit, header)) for header in others if matching.knows(header))
    has_label = re.search(r"(?i)\b(row|labels?|id|sites?|name)\b|_id$|^(lake|waterbody)$", corner)
    return bool(not corner or has_label or _ends_named(corner) or is_unlike_the_ids)


def _holds_sites(table: TextTable, column: int, matching: Matching, share: float = 1.0) -> bool:
    cells = [cell for cell in table.columns[column].to_pylist() if not matching.is_margin(cell)]
    return sum(map(matching.knows, cells)) >= max(1, share * len(cells))


def _has_row_labels(table: TextTable, headers: Sequence[str], matching: Matching) -> bool:
    """Say whether the first column names the rows. Where ids are numbers, it could as well hold boats."""
    if _is_corner(table.headers, matching):
        return True
    sites = [header for header in headers if not matching.is_margin(header)]
    is_square = len(table) == len(sites) and (values.is_numeric(table, 0) or table.columns[0].among([""]).all())
    if is_square and not all(map(matching.knows, sites)) and _holds_sites(table, 0, matching):
        raise InputError(
            f"{table.file}: the first column could hold sites or boats. If this is a matrix with a site at the start "
            f"of each row, write origin in the top left cell. If it is a list, {AS_A_LIST}. If the column holds boats, "
            f"add {listed(site for site in sites if not matching.knows(site))} to {matching.index.source}."
        )
    is_one_wider = len(table) == len(sites) - 1
    return not is_square and not matching.knows(headers[0]) and (is_one_wider or not values.is_numeric(table, 0))


def _holds_no_trips(table: TextTable, column: int, is_labelled: bool, matching: Matching) -> bool:
    """Say whether a column holds totals, or text beside the row labels such as the sites' names."""
    header, cells = table.headers[column], table.columns[column]
    if count_sites([header], matching):
        return False
    is_text = is_labelled and not values.is_numeric(table, column) and not cells.among(values.MISSING).all()
    return is_text or matching.is_margin(header)


def _row_labels(table: TextTable, across: list[str], matching: Matching) -> list[str]:
    """Return the site of each row. Under a blank header, 1, 2, 3 may be the row numbers that R or pandas wrote."""
    labels = table.columns[0].to_pylist()
    if table.headers[0] or labels not in ([str(start + row) for row in range(len(labels))] for start in (0, 1)):
        return labels
    remedy = "If they are ids, write origin in the top left cell. If not, remove the column."
    keys, keys_across = list(map(spelling_key, labels)), list(map(spelling_key, across))
    if not all(map(matching.index.knows, labels)) and set(keys) != set(keys_across):
        return across
    if len(labels) == len(across) and set(keys) != set(keys_across):
        raise InputError(f"{table.file}: the first column could hold row numbers or the sites' ids. {remedy}")
    if len(labels) == len(across) and keys != keys_across:
        message = "the first column was read as ids; if it holds row numbers, remove it, and if not, name it origin"
        table.note("row_labels", message, warn=True)
    return labels


def _ends_named(text: str) -> list[str]:
    ends = {"origin": ORIGIN, "destination": DESTINATION}
    return list(dict.fromkeys(end for word in words_of(text) for end in ends if ends[end].fullmatch(word)))


def _rows_are_destinations(table: TextTable) -> bool:
    r"""Read the top left cell. One such as "to \ from" names the rows first, and then the columns."""
    corner = table.headers[0]
    of_rows, _, of_columns = corner.partition("\\")
    ends = _ends_named(corner)
    if ends and of_columns and not _ends_named(of_rows):
        return ends[0] == "origin"
    if not ends and re.search("(?i)inspect|survey", corner):
        raise InputError(f"{table.file}: boats may be going to or from {quoted(corner)}. {NAME_THE_ROWS} if not.")
    if ends[:1] == ["destination"] and not of_columns:
        message = (
            f"the top left cell says {quoted(corner)}, so the matrix was transposed: its rows were read as "
            r'destinations; write "destination \ origin" there if that is right, or else "origin \ destination"'
        )
        table.note("transposed", message, warn=True)
    return ends[:1] == ["destination"]


def _check_totals(table: TextTable, column: int, sums: Floats) -> None:
    """Warn where a row does not add up to its total, as when a column was lost or the cells are means."""
    stated = values.numbers(replace(table, report=Report()), column)
    # Each cell may have been rounded to a whole boat.
    if (differs := np.abs(stated - sums) > len(table.headers) / 2 + 1e-6 * stated).any():
        row = int(differs.argmax())
        message = (
            f"the row adds up to {sums[row]:,.10g}, but has {table.named(row, column)}; check that none is missing"
        )
        table.note("wrong_total", message, row, differs.sum(), warn=True)
