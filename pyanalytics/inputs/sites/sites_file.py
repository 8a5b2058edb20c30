"""Read the sites file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.cells import values
from pyanalytics.inputs.cells.positions import Positions, position_columns, read_positions, warn_of_outliers
from pyanalytics.inputs.cells.statuses import Statuses
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.margins import TOTAL, as_written, is_footer, is_remark, is_wordy
from pyanalytics.inputs.formats.table import BROKEN, ERROR_CELL, TextTable
from pyanalytics.inputs.headers import COUNTY, POSITION, STATE, TOWN
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites import regions
from pyanalytics.inputs.sites.attributes import other_columns
from pyanalytics.inputs.sites.ids import SiteIndex
from pyanalytics.inputs.sites.names import NameIndex
from pyanalytics.inputs.sites.site_rows import SiteRows
from pyanalytics.numerics.arrays import Indices
from pyanalytics.options.frames import Source

SITES = pa.schema(
    dict.fromkeys(["site_id", "name", "region"], pa.string())
    | dict.fromkeys(["size", "latitude", "longitude", "x", "y"], pa.float64())
    | {"has_station": pa.bool_(), "cost": pa.float64(), "can_staff": pa.bool_()}
)
RESERVED_IDS = ("(outside infested)", "(outside uninfested)", "(outside)")


@dataclass(frozen=True)
class Sites:
    """One row per site, and the ids of those that each species infests.

    A site may have several rows in its file. `positions` has one for each, and `site_of_row` says whose it is.
    """

    table: pa.Table
    infested: dict[str, list[str]]
    index: SiteIndex
    attributes: pa.Table
    names: NameIndex
    positions: Positions
    site_of_row: Indices
    states: frozenset[str]


def read_sites(
    reader: Reader,
    path: Source,
    species: Sequence[str],
    uninfested: Sequence[str] = (),
    crs: str | None = None,
    can_staff: str | None = None,
) -> Sites:
    """Read sites, with a yes/no column for each of `species`, and the one that `can_staff` names."""
    is_data = partial(_is_site, reader.names("sites")["site_id"], species)
    table = reader.read(path, reader.recognizer("sites", species), is_data=is_data)
    limits.enforce(table.file, len(table), limits.SITES, "sites")
    statuses = {name: at for name in species if (at := table.find(name)) is not None}
    remedy = "Name the species' column with --infested, or pass --infestations FILE or --unknown-infestation."
    reader.report.problems += [table.missing(name, remedy) for name in species if name not in statuses]
    found = reader.find_columns(table, "sites", required=["site_id"])
    if not len(table):
        raise InputError(f"{table.file}: there is a header, but no site.")
    placing = position_columns(table, found, reader.mapped("sites"))
    found = {name: at for name, at in found.items() if name not in POSITION}

    rows = SiteRows.of(table, found["site_id"])
    positions = read_positions(table, placing, crs, "sites")
    columns = _described(table, found, rows) | _placed(table, positions, rows)
    if can_staff is not None:
        columns["can_staff"] = _can_staff(table, can_staff, rows)
    if "region" in found:
        regions.warn_of_wide_counties(table, found["region"], positions.degrees)
    blanks = [None] * len(rows.first)
    sites = pa.table([pa.array(columns.get(f.name, blanks), f.type, from_pandas=True) for f in SITES], schema=SITES)
    index = SiteIndex(columns["site_id"], table.file, table.headers[found["site_id"]])
    for alike in index.by_spelling.values():
        if len(alike) > 1:
            message = f"ids {listed(index.ids[site] for site in alike)} look alike, and were kept as different sites"
            table.note("similar_ids", message, rows.first[alike[1]], warn=True)
    answers = {name: rows.agreed(Statuses(uninfested).of_sites(table, at), at) for name, at in statuses.items()}
    infested = {name: [index.ids[site] for site, is_so in enumerate(answers[name]) if is_so] for name in answers}
    attributes = other_columns(table, found["site_id"], [*found.values(), *placing.values()])
    states = frozenset(state for at in table.find_all(*STATE)[:1] for state in table.columns[at].values.to_pylist())
    return Sites(sites, infested, index, attributes, _names(table, found, rows), positions, rows.site, states - {""})


def _is_site(ids: Sequence[str], species: Sequence[str], table: TextTable, row: int) -> bool:
    """Say whether a last row that is short, or looks like a footer, is a site. `ids` are the headers of its id."""
    cells = table.row(row)
    for column in table.find_all(*ids)[:1]:
        site_id = cells[column]
        if not site_id or is_remark(site_id) or TOTAL.fullmatch(next(filter(None, cells))):
            return False
        if " " not in site_id or not is_footer(as_written(table, row), len(cells)):
            return sum(map(bool, cells)) > 1 or any(map(str.isdigit, site_id))
        # Several words can be an id only if many other ids have spaces, and the row has a status for each species.
        are_names = table.columns[column].matching(" ")[table.columns[column].codes[:row]].sum() > row / 4
        if are_names and not is_wordy(site_id) and all(cells[at] for at in table.find_all(*species)):
            table.note(
                "bare_site", f"{quoted(site_id)} was read as a site; if it is a footer, remove it", row, warn=True
            )
            return True
    return False


def _described(table: TextTable, found: Mapping[str, int], rows: SiteRows) -> dict[str, Any]:
    columns = {"site_id": rows.firsts(_ids(table, found["site_id"]))}
    if (at := found.get("name")) is not None:
        columns["name"] = rows.firsts(_texts(table, at, may_be_broken=True))
    if (at := found.get("region")) is None:
        columns["region"] = rows.firsts(regions.one_region(table))
    else:
        columns["region"] = rows.agreed(regions.read_regions(table, _texts(table, at, may_be_broken=False)), at)
    for site in (site for site, region in enumerate(columns["region"]) if region is None):
        message = "a site has no region, so it counts as outside for all regions and gets no station"
        table.note("no_region", message, rows.first[site], 1, warn=True)
    for name in ("size", "cost"):
        if (at := found.get(name)) is not None:
            numbers = values.numbers(table, at, money=name == "cost")
            columns[name] = rows.largest(pa.array(numbers, from_pandas=True).to_pylist(), at)
    if (at := found.get("has_station")) is not None:
        columns["has_station"] = rows.largest(values.yes_or_no(table, at), at)
    return columns


def _can_staff(table: TextTable, header: str, rows: SiteRows) -> list[bool | None]:
    if (at := table.find(header)) is None:
        raise InputError(table.missing(header, "Name a yes/no column of the sites with --can-staff."))
    table.refuse_unsaved(at)
    answers = rows.largest(values.yes_or_no(table, at), at)
    if all(answer is False for answer in answers):
        raise InputError(
            f"{table.file}: column {quoted(table.headers[at])} says no for every site, so no station could be placed. "
            "Write yes, or nothing, for the sites that can be staffed."
        )
    return answers


def _placed(table: TextTable, positions: Positions, rows: SiteRows) -> dict[str, Any]:
    warn_of_outliers(table, positions)
    rows.warn_if_scattered(positions.degrees)
    both = [*rows.position(positions.degrees).T, *rows.position(positions.projected).T]
    return dict(zip(("longitude", "latitude", "x", "y"), both, strict=True))


def _ids(table: TextTable, column: int) -> list[str]:
    cells = table.columns[column]
    table.refuse(cells.among([""]), column, "is blank. Give the site an id.")
    table.refuse(cells.matching(ERROR_CELL), column, BROKEN)
    table.refuse(cells.exactly(RESERVED_IDS), column, "is reserved for the sites outside a region. Choose another id.")
    return cells.to_pylist()


def _texts(table: TextTable, column: int, may_be_broken: bool) -> list[str | None]:
    cells = table.columns[column]
    is_broken = cells.matching(ERROR_CELL)
    is_blank = cells.exactly(values.NOT_GIVEN) | (is_broken & may_be_broken)
    table.refuse(is_broken & ~is_blank, column, BROKEN)
    values.note_blanked_errors(table, column, is_blank)
    # Nobody can see or type a no-break space, so a name with one would not be found in SQL.
    spaced = pc.replace_substring(cells.values, "\xa0", " ")
    texts: list[str | None] = pc.if_else(is_blank, None, spaced).take(cells.codes).to_pylist()
    return texts


def _names(table: TextTable, found: Mapping[str, int], rows: SiteRows) -> NameIndex:
    # With no column of names, the ids may be names.
    names, counties = found.get("name", found["site_id"]), table.find_all(*COUNTY)
    places = {*([found["region"]] if "region" in found else []), *counties, *table.find_all(*TOWN)}
    states = [table.columns[at] for at in table.find_all(*STATE)]
    return NameIndex(rows.site, [table.columns[names]], [table.columns[at] for at in places], states, bool(counties))
