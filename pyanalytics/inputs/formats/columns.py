"""A column of text that holds each value once, so that the work on a large file is done for few values."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from pyanalytics.numerics.arrays import Indices, Mask

BLANKS = " \t\n\r\xa0\u202f\u200b\ufeff\x1a"


class Number(str):
    """The text of a cell that its file has typed as a number. Its point is always a decimal point."""

    __slots__ = ()


@dataclass(frozen=True)
class Column:
    """`values` are trimmed, in the order of their first rows, and `codes` says which each row has.

    `is_typed` marks the values that the file has typed as numbers.
    """

    values: pa.Array
    codes: NDArray[np.int32]
    is_typed: Mask

    @staticmethod
    def of(cells: Sequence[str]) -> "Column":
        """Make a column of some cells.

        >>> column = Column.of(["Ash", " Ash ", "Bay"])
        >>> column.values.to_pylist(), column.codes.tolist()
        (['Ash', 'Bay'], [0, 0, 1])
        """
        is_typed = [type(cell) is Number for cell in cells] if Number in set(map(type, cells)) else False
        return Column.coded(pa.array(cells, pa.string()), np.arange(len(cells), dtype=np.int32), is_typed)

    @staticmethod
    def coded(values: pa.Array, codes: NDArray[np.int32], is_typed: Mask | Sequence[bool] | bool = False) -> "Column":
        """Make a column of values that may be padded, or may repeat."""
        text = pc.dictionary_encode(pc.utf8_trim(values, BLANKS))
        typed = np.broadcast_to(is_typed, len(values))
        if len(text.dictionary) == len(values):
            return Column(text.dictionary, codes, typed)
        kinds, merged = _factorized(2 * text.indices.to_numpy() + typed)
        return Column(text.dictionary.take(kinds // 2), merged[codes], kinds % 2 == 1)

    @staticmethod
    def of_dictionary(cells: pa.DictionaryArray) -> "Column":
        """Make a column of values that differ, unless only in their padding."""
        values, codes = cells.dictionary, cells.indices.to_numpy()
        is_trimmed = pc.utf8_trim(values, BLANKS).equals(values)
        return Column(values, codes, np.zeros(len(values), dtype=bool)) if is_trimmed else Column.coded(values, codes)

    @staticmethod
    def joined(parts: Sequence["Column"]) -> "Column":
        """Put columns end to end."""
        parts = parts or [Column.of([])]
        starts = np.cumsum([0, *(len(part.values) for part in parts[:-1])], dtype=np.int32)
        return Column.coded(
            pa.concat_arrays([part.values for part in parts]),
            np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=True)]),
            np.concatenate([part.is_typed for part in parts]),
        )

    def take(self, rows: Indices | Mask) -> "Column":
        used, codes = _factorized(self.codes[rows])
        return Column(self.values.take(used), codes, self.is_typed[used])

    def to_arrow(self) -> pa.Array:
        return self.values.take(self.codes)

    def to_pylist(self) -> list[str]:
        values = self.values.to_pylist()
        return [values[code] for code in self.codes.tolist()]

    def among(self, words: Collection[str]) -> Mask:
        """Mark the values that are one of some lower-case words, in any case."""
        return np.asarray(pc.is_in(pc.utf8_lower(self.values), pa.array(words, pa.string())), dtype=bool)

    def exactly(self, words: Collection[str]) -> Mask:
        """Mark the values that are one of some words, as they are spelled."""
        return np.asarray(pc.is_in(self.values, pa.array(words, pa.string())), dtype=bool)

    def matching(self, pattern: str) -> Mask:
        """Mark the values in which a regular expression is found."""
        return np.asarray(pc.match_substring_regex(self.values, pattern), dtype=bool)

    def counts(self) -> Indices:
        """Count each value's rows."""
        return np.bincount(self.codes, minlength=len(self.values))

    def first_rows(self) -> Indices:
        """Find each value's first row."""
        return np.searchsorted(np.maximum.accumulate(self.codes), np.arange(len(self.values), dtype=np.int32))


def _factorized(numbers: NDArray[np.integer]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Return the different numbers in the order that they come, and which of them each is."""
    encoded = pc.dictionary_encode(pa.array(numbers))
    return encoded.dictionary.to_numpy(), encoded.indices.to_numpy()
