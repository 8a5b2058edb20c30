"""Turn a column of text into numbers or yes/no answers, refusing what could be read two ways."""

import numpy as np

from pyanalytics.inputs.cells import decimals
from pyanalytics.inputs.formats.table import ERROR_CELL, TextTable
from pyanalytics.numerics.arrays import Floats, Mask

MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none", "-", "\\n")
# A name or a region may well be "None" or "Nan".
NOT_GIVEN = ("", "NA", "N/A", "#N/A", "NULL")
YES = ("1", "1.0", "1,0", "true", "t", "yes", "y")
NO = ("0", "0.0", "0,0", "false", "f", "no", "n")
# Far above any count or price, and far below where sums of squares overflow.
LARGEST = 1e15


def numbers(
    table: TextTable,
    column: int,
    *,
    required: bool = False,
    low: float = 0.0,
    high: float = LARGEST,
    money: bool = False,
) -> Floats:
    """Read a column of numbers. What is missing or refused is NaN."""
    cells = table.columns[column]
    spellings = decimals.Spellings.of(cells, money)
    decimal = decimals.infer_mark(table, spellings, low, high)
    values = spellings.by_comma if decimal.mark == "comma" else spellings.by_point

    remedy = "Correct it, or remove the row." if required else "Correct it, or leave it blank."
    is_missing = cells.among(() if required else MISSING)
    table.refuse(~spellings.is_number & ~is_missing, column, f"is not a number. {remedy}")
    mixed = "uses another decimal mark than the rest of its column. Write them all one way."
    table.refuse(spellings.is_number & np.isnan(values), column, mixed)
    table.refuse(values < low, column, f"is {f'below {low:g}' if low else 'negative'}. {remedy}")
    table.refuse(values > high, column, f"is above {high:g}. {remedy}")
    note_blanked_errors(table, column, is_missing)
    _report_marks(table, column, spellings, decimal, values)

    return np.where((low <= values) & (values <= high), values + 0.0, np.nan)[cells.codes]


def sure_numbers(table: TextTable, column: int) -> Floats:
    """Return the number of each of a column's different values, or NaN for none or a guess. Nothing is reported."""
    spellings = decimals.Spellings.of(table.columns[column])
    decimal = decimals.infer_mark(table, spellings, -LARGEST, LARGEST)
    values = spellings.by_comma if decimal.mark == "comma" else spellings.by_point
    is_guess = spellings.is_ambiguous & (not decimal.is_sure and table.decimal is None)
    return np.where((np.abs(values) <= LARGEST) & ~is_guess, values + 0.0, np.nan)


def is_numeric(table: TextTable, column: int) -> bool:
    """Say whether most of a column's filled cells are numbers."""
    cells = table.columns[column]
    return decimals.Spellings.of(cells, money=False).is_numeric(cells.among(MISSING))


def yes_or_no(table: TextTable, column: int) -> list[bool | None]:
    """Read a column of yes and no. What is missing or refused is None."""
    cells = table.columns[column]
    yes, no, is_missing = cells.among(YES), cells.among(NO), cells.among(MISSING)
    table.refuse(~(yes | no | is_missing), column, "is neither yes nor no. Write 1 or 0 (or yes/no, TRUE/FALSE, Y/N).")
    note_blanked_errors(table, column, is_missing)
    answers = [bool(is_yes) if is_yes or is_no else None for is_yes, is_no in zip(yes, no, strict=True)]
    return [answers[code] for code in cells.codes.tolist()]


def note_blanked_errors(table: TextTable, column: int, is_missing: Mask) -> None:
    """Warn of errors among the values that count as blank, as #N/A does, which a failed lookup leaves."""
    cells = table.columns[column]
    if is_missing.any() and (failed := is_missing & cells.matching(ERROR_CELL)).any():
        for _, row, rows in table.groups(column, failed[cells.codes]):
            message = f"{table.named(row, column)} is a spreadsheet's error, and counted as blank; correct or clear it"
            table.note("error_cell", message, row, rows, warn=True)


def _report_marks(
    table: TextTable, column: int, spellings: decimals.Spellings, decimal: decimals.DecimalMark, values: Floats
) -> None:
    cells = spellings.column
    respelled = cells.matching(r"[, .]" if decimal.mark == "comma" else "[, ]") & ~cells.is_typed & ~np.isnan(values)
    if not (shown := respelled if decimal.is_sure else spellings.is_ambiguous).any():
        return
    value = int(shown.argmax())
    row, rows = int(cells.first_rows()[value]), int(cells.counts()[shown].sum())
    read = f"{table.named(row, column)} was read as {values[value]:.15g}"
    either = f"could be {spellings.by_point[value]:g} or {spellings.by_comma[value]:g}"
    if decimal.is_sure:
        table.note("number_format", read, row, rows)
    elif decimal.mark is None:
        table.report.problems.append(
            f"{table.where(row)}: {table.named(row, column)} {either}. Pass {decimals.REMEDY}."
        )
    elif table.decimal is None:
        table.note("decimal_mark", f"{read}, but {either}; pass {decimals.REMEDY}", row, rows, warn=True)
    else:
        message = f"{read}, as --decimal says, but the file's other numbers have the other mark; write them all one way"
        table.note("decimal_mark", message, row, rows, warn=True)
