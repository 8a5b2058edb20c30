"""Read a movements file, whichever of its three layouts it has."""

import re
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.cells.spelling import words_of
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.table import TextTable, header_key
from pyanalytics.inputs.headers import DETAILS, OTHER_PAIRS
from pyanalytics.inputs.movements.matrices import count_sites, is_matrix, read_matrix, with_labels_first
from pyanalytics.inputs.movements.surveys import QUESTIONS, read_survey
from pyanalytics.inputs.movements.trips import Matching, Trips
from pyanalytics.inputs.reader import POINTS_PER_COLUMN, Reader
from pyanalytics.numerics.arrays import Floats
from pyanalytics.options.frames import Source

ENDS = ("origin", "destination")
# Patterns for a header's words, in lower case, that say whether its numbers could count boats.
A_COUNT = re.compile(
    r"\b(boats|trips|counts?|total|freq\w*|weights?|wt|expansion|flows?|volume|traffic|qty|quantity|tally|voyages"
    r"|movements|visits|inspections|responses|boaters|watercraft|vessels|nombre|per|mean|average|avg|estimated?"
    r"|predicted|annual|boat days)\b|^(n|num|number|value|sum)$"
)
A_DETAIL = re.compile(
    r"\b(year|yr|annee|season|date|month|week|days?|time|hours?|minutes?|lat\w*|lon\w*|x|y|zip\w*|postal|phone|length"
    r"|distance|km|miles|age|hp|horsepower|fid|row|index|code|version)\b|(\b|object|global|surv|survey)id$"
    r"|^(survey|record|form|response|interview|inspection|inspector|serial|sheet|ramp|station|registration) ?(n|#)"
)


def read_movements(reader: Reader, path: Source, matching: Matching | None, count_rows: bool) -> Trips | None:
    """Read a list of pairs, a matrix or a survey. With no sites to match, just check what can be."""
    table = _read_table(reader, path, matching)
    found = reader.find_columns(table, "movements")
    questions = [found[name] for name in QUESTIONS if name in found]
    if not questions:
        found = _other_pairs(table, found) | found
    # A list of pairs is read as a survey if the user maps its columns to a survey's.
    is_list = all(end in found and found[end] not in questions for end in ENDS)
    is_survey = not is_list and bool(questions)
    if not is_list and not is_survey:
        if matching is None and all(values.is_numeric(table, at) for at in range(1, len(table.headers))):
            return None
        if matching is not None and is_matrix(matrix := with_labels_first(table, matching), matching):
            return read_matrix(matrix, matching)
    required = ["inspection_site"] if is_survey else ENDS
    reader.find_columns(table, "movements", [name for name in required if name not in found])
    ids = [found[name] for name in [*required, *QUESTIONS, *DETAILS["movements"]] if name in found]
    boats = _boats(table, found.get("boats"), ids, count_rows, is_survey)
    if matching is None:
        return None
    if is_survey:
        return read_survey(table, found, boats, matching)
    return matching.pairs(table, found["origin"], found["destination"], boats)


def _read_table(reader: Reader, path: Source, matching: Matching | None) -> TextTable:
    usual, others = reader.recognizer("movements"), [set(map(header_key, OTHER_PAIRS[end])) for end in ENDS]

    def named(cells: Sequence[str]) -> int:
        return usual(cells) + 2 * POINTS_PER_COLUMN * all(
            not keys.isdisjoint(map(header_key, cells)) for keys in others
        )

    def score(cells: Sequence[str]) -> int:
        if (points := named(cells)) > POINTS_PER_COLUMN or matching is None or len(cells) < 2:
            return limits.COLUMNS * points
        # Counts of boats can look like ids too, so the first row that is half sites wins over any later one.
        sites = min(count_sites(set(cells), matching), len(cells) // 2)
        # A pivot table's header also wins over the row above it, which may name one of our columns.
        if sites == len(cells) // 2 > 1 and not matching.knows(cells[0]) and not any(map(str.isdigit, cells[0])):
            points = POINTS_PER_COLUMN
        return limits.COLUMNS * points + sites

    def is_data(table: TextTable, row: int) -> bool:
        # A matrix's short row is no row of zeros.
        if matching is None or not named(table.headers):
            return False
        return reader.names_a_site("movements", matching.knows)(table, row)

    return reader.read(path, score, is_data=is_data)


def _other_pairs(table: TextTable, found: Mapping[str, int]) -> dict[str, int]:
    """Find the columns of a list under headers such as From, To and Trips."""
    others = {
        name: at for name in OTHER_PAIRS if name not in found and (at := table.find(*OTHER_PAIRS[name])) is not None
    }
    if not all(end in found or end in others for end in ENDS):
        return {}
    between = table.headers[found["inspection_site"]] if "inspection_site" in found else ""
    if others.keys() & ENDS and between.lower().startswith("inspection"):
        raise InputError(
            f"{table.file}: it is not clear whether boats stop at {quoted(between)} on their way. If they do, map the "
            "other two columns to last_site and next_site under [columns.movements] in study.toml. If not, map them "
            "to origin and destination."
        )
    for name, at in others.items():
        table.refuse_unsaved(at)
        table.note("other_header", f"column {quoted(table.headers[at])} was read as {name}")
    return others


def _boats(table: TextTable, column: int | None, ids: Collection[int], count_rows: bool, is_survey: bool) -> Floats:
    if column is not None and not count_rows:
        boats = values.numbers(table, column, required=True)
        if (empty := boats == 0).any():
            table.note("no_boats", "rows with 0 boats make no edge", int(empty.argmax()), empty.sum())
        return boats
    if not count_rows:
        _ask_about_numbers(table, ids, is_survey)
    if not is_survey:
        table.note("rows_counted", "each row counted as one boat", rows=len(table))
    return np.ones(len(table))


def _ask_about_numbers(table: TextTable, ids: Collection[int], is_survey: bool) -> None:
    """Refuse a file in which another column may count the boats. In a survey that is less likely, so warn."""
    # A first column with no header holds row numbers.
    words = {at: " ".join(words_of(header.replace("#", " no "))) for at, header in enumerate(table.headers)}
    possible = {
        table.headers[at]: is_count
        for at, header in words.items()
        if at not in ids and (at or header)
        if ((is_count := bool(A_COUNT.search(header))) or not A_DETAIL.search(header)) and values.is_numeric(table, at)
    }
    how = 'rename the column to boats or put boats = "its header" under [columns.movements] in study.toml'
    if likely := [header for header, is_count in possible.items() if is_count or not is_survey]:
        table.report.problems.append(
            f"{table.file}: there is no column of boats, but there are numbers in {listed(likely)}. If they count "
            f"boats, {how}. If each row is one boat, pass --count-rows."
        )
    elif possible:
        message = f"each row counted as one boat; if {listed(possible)} counts boats, {how}, or else pass --count-rows"
        table.note("rows_counted", message, rows=len(table), warn=True)
