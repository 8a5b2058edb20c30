"""Read an agency's list of infested waters, or of sightings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.cells.positions import position_columns
from pyanalytics.inputs.cells.statuses import Statuses, says_gone
from pyanalytics.inputs.cells.years import NO_YEAR
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.infestations.lake_numbers import Lakes, is_dashed
from pyanalytics.inputs.infestations.listed_rows import ListedRows, find_listed
from pyanalytics.inputs.infestations.sightings import MATCHES, Sightings
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.sites.ids import SiteIndex
from pyanalytics.inputs.sites.sites_file import Sites
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.options.frames import Source


@dataclass(frozen=True)
class Listings:
    """What a list says, up to `as_of`.

    `years` holds each species' infested sites, by id, with the year of the first listing, or None if that is not
    given. `last_year` is the latest of any listing, whatever its species. Sites that are basins of one lake have the
    same number in `water_body`, which follows the order of the sites.
    """

    years: dict[str, dict[str, int | None]]
    last_year: int | None
    water_body: Indices


@dataclass(frozen=True)
class Choices:
    """The settings that say how to read a list. With no `species`, it must be of one."""

    species: Sequence[str] = ()
    as_of: int | None = None
    uninfested: Sequence[str] = ()
    match_within: float | None = None
    crs: str | None = None


def read_infestations(reader: Reader, path: Source, sites: Sites, choices: Choices) -> tuple[Listings, pa.Table]:
    """Return the infested sites of each species, and the matches of those rows that went by their position."""
    index = sites.index
    is_data = reader.names_a_site("infestations", index.knows)
    table = reader.read(path, reader.recognizer("infestations", choices.species), is_data=is_data)
    found = reader.find_columns(table, "infestations")
    sightings = _sightings(reader, table, found, sites, choices)
    if choices.as_of is not None and "date" not in found:
        reader.find_columns(table, "infestations", ["year"])
    statuses = table.find_all(*reader.names("infestations")["status"])
    rows, last_year = find_listed(table, found, statuses, choices.species, Statuses(choices.uninfested), choices.as_of)
    id_column = found.get("site_id")
    lakes = Lakes.of(index, "" if id_column is None else table.headers[id_column], sites.states)

    years, matches = {}, [MATCHES.empty_table()]
    for species, listed_rows in rows.items():
        marks = (
            [] if id_column is None else _by_id(table, id_column, listed_rows.infests, index, lakes, bool(sightings))
        )
        left = listed_rows.infests.copy()
        left[[row for row, _ in marks]] = False
        if sightings is not None and left.any():
            marked, matched = sightings.match(table, left, listed_rows.years, species)
            is_marked = marked >= 0
            marks += zip(np.flatnonzero(left)[is_marked].tolist(), marked[is_marked].tolist(), strict=True)
            matches.append(matched)
        years[species] = _first_years(marks, listed_rows.years, index)
        if id_column is not None:
            _warn_of_eradications(table, id_column, statuses, listed_rows, marks, index)
    return Listings(years, last_year, lakes.water_bodies(len(index.ids))), pa.concat_tables(matches)


def _sightings(
    reader: Reader, table: TextTable, found: Mapping[str, int], sites: Sites, choices: Choices
) -> Sightings | None:
    """Check that the list has ids or, with --match-within, positions."""
    if "site_id" in found and choices.match_within is None:
        return None
    columns = position_columns(table, found, reader.mapped("infestations"), are_needed=True)
    has_positions = bool(columns) or table.geometry is not None
    if choices.match_within is None:
        if has_positions:
            raise InputError(
                f"{table.file}: it has positions, but no column of site ids. Pass --match-within KM to mark the "
                'nearest sites, or put site_id = "its header" under [columns.infestations] in study.toml.'
            )
        reader.find_columns(table, "infestations", ["site_id"])
        return None
    if not has_positions:
        remedy = "--match-within needs latitude and longitude: map them under [columns.infestations], or drop it."
        raise InputError(table.missing("longitude" if "latitude" in found else "latitude", remedy))
    return Sightings(sites, choices.match_within, columns, choices.crs)


def _by_id(
    table: TextTable, column: int, among: Mask, index: SiteIndex, lakes: Lakes, has_fallback: bool
) -> list[tuple[int, int]]:
    """Pair some rows with the sites that their ids mark. With a fallback, an id that marks none is no loss."""
    codes, marked = table.columns[column].codes, {}
    for typed, row, rows in table.groups(column, among):
        found = index.candidates(typed)
        if len(found) > 1:
            table.report.problems.append(index.doubt(table, row, column))
        elif found and (spelled := index.ids[found[0]]) != typed:
            table.note("other_spelling", f"id {quoted(typed)} was read as {quoted(spelled)}", row, rows)
        elif not found and not (found := _relatives(table, typed, row, rows, index, lakes)) and not has_fallback:
            kind = "not_a_site" if any(map(str.isdigit, typed)) else "no_usable_id"
            table.note(kind, f"a listing was left out because id {quoted(typed)} is not a site", row, rows, warn=True)
        marked[codes[row]] = found
    return [(row, site) for row in np.flatnonzero(among).tolist() for site in marked[codes[row]]]


def _relatives(table: TextTable, typed: str, row: int, rows: int, index: SiteIndex, lakes: Lakes) -> list[int]:
    relation, found = lakes.relatives(typed)
    if found:
        message = f"{quoted(typed)} is not a site, so it marked its {relation}, {listed(index.ids[s] for s in found)}"
        if is_guess := not (lakes.are_certain or is_dashed(typed)):
            message += "; if the ids are Minnesota's lake numbers, name their column dow, and if not, remove the row"
        table.note("lake_and_basin", message, row, rows, warn=is_guess)
    return found


def _first_years(marks: Sequence[tuple[int, int]], years: Indices, index: SiteIndex) -> dict[str, int | None]:
    first: dict[int, int | None] = {}
    for row, site in marks:
        first[site] = min(filter(None, (first.get(site), int(years[row]))), default=None)
    return {index.ids[site]: first[site] for site in sorted(first)}


def _warn_of_eradications(
    table: TextTable,
    id_column: int,
    statuses: Sequence[int],
    rows: ListedRows,
    marks: Sequence[tuple[int, int]],
    index: SiteIndex,
) -> None:
    """A record of eradication does not undo another record, but the user should know where that decides."""
    latest: dict[int, int] = {}
    for row, site in marks:
        latest[site] = max(latest.get(site, NO_YEAR), int(rows.years[row]))
    for column in statuses:
        cells = table.columns[column]
        is_gone = np.array(list(map(says_gone, cells.values.to_pylist())), dtype=bool)[cells.codes]
        for row in np.flatnonzero(is_gone & rows.is_about).tolist():
            for site in index.candidates(table.cell(row, id_column)):
                if site in latest and not NO_YEAR < rows.years[row] < latest[site]:
                    message = (
                        f"site {quoted(index.ids[site])} has {table.named(row, column)}, but stays infested by "
                        "another record; remove that one if the species is gone"
                    )
                    table.note("eradicated_but_listed", message, row, 1, warn=True)
