"""Judge whether 1.200 is twelve hundred or just over one, by the evidence of its column and its file."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.inputs.formats.columns import Column
from pyanalytics.inputs.formats.table import TextTable, header_key
from pyanalytics.inputs.headers import POSITION
from pyanalytics.numerics.arrays import Floats, Mask

# A number with the decimal mark {0}, its thousands marked by {1}, a space or not at all.
_NUMBER = r"^[+-]?((\d+|[1-9]\d{{0,2}}(({1}\d{{3}})+|( \d{{3}})+))({0}\d*)?|{0}\d+)([eE][+-]?\d{{1,3}})?$"
WITH_POINT, WITH_COMMA = _NUMBER.format(r"\.", ","), _NUMBER.format(",", r"\.")
# As programs write numbers, and as Arrow reads them.
PLAIN = r"^-?\d+(\.\d+)?(e[+-]?\d\d?)?$"
# In columns with such headers, a point separates the parts of a code or a date, and is no decimal mark.
NO_AMOUNT = re.compile(r"(?i:(\b|_)(id|code|no|dow|wbic|version|date|time|origin|destination|site|lake)$)|[a-z]I[Dd]$")
REMEDY = "--decimal point or --decimal comma"


@dataclass(frozen=True)
class Spellings:
    """Each value of a column as read with a decimal point, and with a decimal comma. NaN is no such number."""

    column: Column
    by_point: Floats
    by_comma: Floats

    @staticmethod
    def of(column: Column, money: bool = True) -> "Spellings":
        if column.matching(PLAIN).all():
            text, by_point = column.values, column.values.cast(pa.float64()).to_numpy()
        else:
            text = pc.replace_substring_regex(column.values, "[\xa0\u202f\u2009'\u2019]", " ")
            text = pc.replace_substring(text, "\u2212", "-")
            if money:
                text = pc.replace_substring_regex(text, r"^(-?)\p{Sc} ?| ?\p{Sc}$", r"\1")
            by_point = _parse(text, WITH_POINT, ",", ".")
        # A number that the file has typed as one is the same with either mark, so it is no evidence for one.
        is_typed = column.is_typed
        by_comma = by_point if is_typed.all() else np.where(is_typed, by_point, _parse(text, WITH_COMMA, ".", ","))
        return Spellings(column, by_point, by_comma)

    @property
    def is_number(self) -> Mask:
        return ~np.isnan(self.by_point) | ~np.isnan(self.by_comma)

    @property
    def is_ambiguous(self) -> Mask:
        return (self.by_point < self.by_comma) | (self.by_point > self.by_comma)

    def marks(self) -> dict[str, Mask]:
        """Return the marks that some values cannot be read without, and those values."""
        no_point, no_comma = np.isnan(self.by_point), np.isnan(self.by_comma)
        only = {"point": no_comma & ~no_point, "comma": no_point & ~no_comma}
        return {mark: values for mark, values in only.items() if values.any()}

    def mark_within(self, low: float, high: float) -> str | None:
        """Return the one mark, if there is just one, with which all ambiguous values are in a range."""
        readings = {"point": self.by_point[self.is_ambiguous], "comma": self.by_comma[self.is_ambiguous]}
        possible = [mark for mark, values in readings.items() if ((low <= values) & (values <= high)).all()]
        return possible[0] if len(possible) == 1 else None

    def is_numeric(self, missing: Mask) -> bool:
        """Say whether most rows that are not `missing` hold numbers."""
        counts = self.column.counts()
        return bool(2 * counts[self.is_number].sum() > counts[~missing].sum())


@dataclass(frozen=True)
class DecimalMark:
    """A column's decimal mark. Unless `is_sure`, it is the likelier one, or None if neither is."""

    mark: str | None
    is_sure: bool = True


def infer_mark(table: TextTable, spellings: Spellings, low: float, high: float) -> DecimalMark:
    """Infer a column's decimal mark from its own values and range, or else from --decimal or the other columns."""
    if len(marks := spellings.marks()) > 1:
        counts = spellings.column.counts()
        return DecimalMark(max(marks, key=lambda mark: counts[marks[mark]].sum()))
    if marks or not (ambiguous := spellings.is_ambiguous).any():
        return DecimalMark(next(iter(marks), "point"))
    if mark := spellings.mark_within(low, high):
        return DecimalMark(mark)
    shown = _marks_shown(table)
    if table.decimal is not None:
        return DecimalMark(table.decimal, is_sure=not shown or table.decimal in shown)
    if len(shown) == 1:
        # Beside commas that separate cells, "3,4" may as well be a list.
        return DecimalMark(next(iter(shown)), is_sure=shown == {"point"} or table.form != ",")
    plain = spellings.by_point[spellings.by_point == spellings.by_comma]
    # In a comma-separated file, 40 beside "1,200" is likely a spreadsheet's thousands. 1500 beside it is not.
    are_thousands = table.form == "," and 0 < len(plain) == (np.abs(plain) < 1000).sum()
    is_open = table.form == ";" or ((ambiguous & spellings.column.matching(",")).any() and not are_thousands)
    return DecimalMark(None if is_open else "point", is_sure=False)


def _marks_shown(table: TextTable) -> set[str]:
    """Return the decimal marks that the file's columns of numbers need."""
    if "marks" not in table.inferred:
        columns = zip(table.headers, table.columns, strict=True)
        table.inferred["marks"] = {mark for header, column in columns for mark in _marks_of(header, column)}
    return table.inferred["marks"]


def _marks_of(header: str, column: Column) -> Collection[str]:
    if NO_AMOUNT.search(header) or not column.matching(r"\d[.,]\d").any():
        return ()
    if not (spellings := Spellings.of(column)).is_numeric(~column.matching(r"\d")):
        return ()
    is_angle = header_key(header) in map(header_key, POSITION["latitude"] + POSITION["longitude"])
    return [mark] if is_angle and (mark := spellings.mark_within(-360, 360)) else spellings.marks()


def _parse(text: pa.Array, pattern: str, thousands: str, decimal: str) -> Floats:
    valid = pc.if_else(pc.match_substring_regex(text, pattern), text, None)
    plain = pc.replace_substring(pc.replace_substring_regex(valid, f"[{thousands} +]", ""), decimal, ".")
    parsed: Floats = plain.cast(pa.float64()).to_numpy(zero_copy_only=False)
    return parsed
