"""Read the small files that a plan takes: the cost of each site, and lists of sites to lock."""

from collections.abc import Callable

import numpy as np

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.formats.margins import is_wordy
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites.ids import UNKNOWN, SiteIndex
from pyanalytics.numerics.arrays import Floats
from pyanalytics.options.frames import Source
from pyanalytics.options.outputs import FORMULA_STARTS


def read_costs(reader: Reader, path: Source, index: SiteIndex) -> Floats:
    """Return the cost of each site of the index, or NaN where the file gives none."""
    table = reader.read(path, reader.recognizer("costs"), is_data=reader.names_a_site("costs", index.knows))
    found = reader.find_columns(table, "costs", ["site_id", "cost"])
    given = values.numbers(table, found["cost"], money=True)
    costs = np.full(len(index.ids), np.nan)
    first_rows: dict[int, int] = {}
    for row, site in enumerate(index.match(table, found["site_id"]).tolist()):
        if site == UNKNOWN:
            message = f"a cost was not used because {quoted(table.cell(row, found['site_id']))} is not a site"
            table.note("not_a_site", message, row, 1, warn=True)
        elif site >= 0 and not np.isnan(given[row]):
            first = first_rows.setdefault(site, row)
            costs[site] = given[first]
            if given[row] != given[first]:
                reader.report.problems.append(
                    f"{table.where(row)}: site {quoted(index.ids[site])} costs {given[row]:.15g}, but "
                    f"{given[first]:.15g} on line {table.lines[first]}. Keep one of the rows."
                )
    if not first_rows:
        raise InputError(f"{table.file}: it gives no cost for any site in {index.source}.")
    return costs


def read_site_list(reader: Reader, path: Source, is_site: Callable[[str], object]) -> list[tuple[str, str]]:
    """Return each id or name in a file, with where it stands. A file of one column needs no header.

    A last row is a footer only if it has the words of one, and `is_site` does not know what it names.
    """
    names_a_site = reader.names_a_site("locks", lambda cell: bool(is_site(_unescaped(cell))))

    def is_data(table: TextTable, row: int) -> bool:
        return names_a_site(table, row) or not is_wordy(next(filter(None, table.row(row))))

    table = reader.read(path, reader.recognizer("locks"), needs_header=False, is_data=is_data)
    columns = [0]
    if len(table.headers) > 1 or table.headers[0]:
        # A row with no id may still have a name.
        columns = [reader.find_columns(table, "locks", ["site_id"])["site_id"], *table.find_all("name", "lake_name")]
    entries = (next(filter(None, (table.cell(row, at) for at in columns)), "") for row in range(len(table)))
    return [(_unescaped(entry), table.where(row)) for row, entry in enumerate(entries)]


def _unescaped(cell: str) -> str:
    """Take off the apostrophe that keeps a spreadsheet from running a cell as a formula."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(FORMULA_STARTS) else cell
