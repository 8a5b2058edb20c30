"""Find the records that stand twice, in one file or in two exports that overlap."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from pyanalytics.inputs.cells.values import NOT_GIVEN
from pyanalytics.inputs.formats.table import TextTable, header_key
from pyanalytics.inputs.season.rows import note_rows
from pyanalytics.numerics.arrays import Indices, Mask


def repeats_within(table: TextTable, found: Mapping[str, int], naming: re.Pattern[str]) -> tuple[Mask, Mask, Indices]:
    """Compare whole rows, with the columns that are not read.

    Return which rows are just like an earlier one, which fill in an unread column whose header fits `naming`, and the
    first row that each is like.
    """
    kinds = _kinds(column.codes for column in table.columns)
    first = np.searchsorted(np.maximum.accumulate(kinds), np.arange(kinds.max() + 1))[kinds]
    is_named = np.zeros(len(table), dtype=bool)
    for at, (header, cells) in enumerate(zip(table.headers, table.columns, strict=True)):
        if at not in found.values() and naming.search(header_key(header)):
            is_named |= ~cells.exactly(NOT_GIVEN)[cells.codes]
    return first != np.arange(len(table)), is_named, first


@dataclass
class EarlierFiles:
    """What was read from each row of the files so far."""

    parts: list[list[Indices]] = field(default_factory=list)

    def without_repeats(self, table: TextTable, kept: Mask, *columns: Indices) -> Mask:
        """Take out of `kept` the rows whose `columns` an earlier file had. Each earlier row takes out only one."""
        is_repeat = np.zeros(len(table), dtype=bool)
        if self.parts:
            rows = np.flatnonzero(kept)
            together = zip(*self.parts, [column[rows] for column in columns], strict=True)
            kinds = _kinds(map(np.concatenate, together))
            earlier, own = np.split(kinds, [len(kinds) - len(rows)])
            order = np.argsort(own, kind="stable")
            occurrence = np.arange(len(own)) - np.searchsorted(own[order], own[order])
            is_repeat[rows[order]] = occurrence < np.bincount(earlier, minlength=len(kinds))[own[order]]
        note_rows(table, is_repeat, "repeated_in_files", "a row is also in an earlier file, and was counted once")
        self.parts.append([column[kept & ~is_repeat] for column in columns])
        return kept & ~is_repeat


def _kinds(columns: Iterable[NDArray[np.integer]]) -> Indices:
    """Number the different rows of some columns from 0, in the order that they first come."""
    key, size = np.zeros(1, dtype=np.int64), 1
    for column in columns:
        low = int(column.min(initial=0))
        span = int(column.max(initial=0)) - low + 1
        if size * span >= 2**62:
            key, size = _numbered(key), len(key)
        key, size = key * span + (column - low), size * span
    return _numbered(key)


def _numbered(keys: Indices) -> Indices:
    return np.asarray(pa.array(keys).dictionary_encode().indices, dtype=np.int64)
