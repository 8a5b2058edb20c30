"""What inspections and timesheets share: the opening of a file, and the site and the ramp of each row."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.inputs.cells.values import NOT_GIVEN
from pyanalytics.inputs.formats.table import BROKEN, ERROR_CELL, TextTable, header_key
from pyanalytics.inputs.movements.surveys import inspection_sites
from pyanalytics.inputs.movements.trips import Matching
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites.ids import spelling_key
from pyanalytics.numerics.arrays import Indices
from pyanalytics.options.frames import Source

RAMPS = pa.schema({"recorded_ramp": pa.int32(), "site_id": pa.string(), "ramp": pa.string(), "ramp_name": pa.string()})
QUOTATION = re.compile(r'".*"')


@dataclass
class Records:
    """How to read a study's records, and the ramps that its files have named so far.

    A ramp is a site and the plain spelling of a name, which is blank if the row gives none. `ramps` has its row.
    """

    reader: Reader
    matching: Matching
    date_order: str | None
    ramps: dict[tuple[int, str], dict[str, str | int | None]] = field(default_factory=dict)

    def open(self, source: Source, kind: str, required: Sequence[str]) -> tuple[TextTable, dict[str, int]]:
        """Read a file and find its columns. Notes are stored, so none may quote an inspector's name or a plate."""
        reader, notes = self.reader, self.reader.report.notes
        before = len(notes)
        table = reader.read(source, reader.recognizer(kind), is_data=reader.names_a_site(kind, self.matching.knows))
        notes[before:] = [
            note if "sheet" in note.kind else replace(note, message=QUOTATION.sub("some text", note.message))
            for note in notes[before:]
        ]
        found = reader.find_columns(table, kind, required)
        if not len(table):
            raise InputError(f"{table.file}: there is a header, but no row.")
        return table, found | _ramp_name(table, found)

    def ramp_numbers(self, table: TextTable, found: Mapping[str, int]) -> Indices:
        """Return each row's `recorded_ramp`, or -1 where its site is not known."""
        sites = inspection_sites(table, dict(found), self.matching)
        codes = np.zeros(len(table), dtype=np.int32)
        if (column := found.get("ramp")) is not None:
            table.refuse(table.columns[column].matching(ERROR_CELL), column, BROKEN)
            codes = table.columns[column].codes
        pairs = pa.array(sites * (int(codes.max(initial=0)) + 1) + codes).dictionary_encode().indices.to_numpy()
        # A ramp may have been renamed, so its last row is the one to name it.
        last_rows = np.zeros(pairs.max(initial=-1) + 1, dtype=np.int64)
        last_rows[pairs] = np.arange(len(table))
        numbers = [self._number(table, found, row, int(sites[row])) for row in last_rows.tolist()]
        return np.array(numbers, dtype=np.int64)[np.asarray(pairs, dtype=np.int64)]

    def _number(self, table: TextTable, found: Mapping[str, int], row: int, site: int) -> int:
        if site < 0:
            return -1
        ramp, name = (table.cell(row, found[column]) if column in found else "" for column in ("ramp", "ramp_name"))
        ramp = "" if ramp in NOT_GIVEN else ramp
        new: dict[str, str | int | None] = {"recorded_ramp": len(self.ramps), "site_id": self.matching.index.ids[site]}
        known = self.ramps.setdefault((site, spelling_key(ramp)), new | {"ramp": ramp or None, "ramp_name": None})
        if ramp and name not in NOT_GIVEN:
            known["ramp_name"] = name
        return int(known["recorded_ramp"] or 0)

    def ramp_table(self) -> pa.Table:
        return pa.Table.from_pylist(list(self.ramps.values()), RAMPS)


def _ramp_name(table: TextTable, found: Mapping[str, int]) -> dict[str, int]:
    """Find the name that goes with a ramp's id, as SITE_NAME goes with SITE_ID."""
    if "ramp" not in found or "ramp_name" in found:
        return {}
    stem = re.sub("(id|code|number|no)$", "", header_key(table.headers[found["ramp"]]))
    # A bare "name" is as likely an inspector's.
    free = [at for at in table.find_all(f"{stem}name") if stem and at not in found.values()]
    return {"ramp_name": free[0]} if free else {}
