"""Read an agency's list of infested waters, or of sightings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from pyanalytics.errors import InputError, listed, quoted
from pyanalytics.inputs.cells.positions import position_columns
from pyanalytics.inputs.cells.statuses import Statuses, rows_saying_gone
from pyanalytics.inputs.cells.values import MISSING, NO
from pyanalytics.inputs.cells.years import NO_YEAR, read_years
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.infestations.caveats import Caveat, eradication_columns, position_caveats, without
from pyanalytics.inputs.infestations.lake_numbers import Lakes, is_dashed
from pyanalytics.inputs.infestations.listed_rows import ListedRows, find_listed
from pyanalytics.inputs.infestations.sightings import MATCHES, Sightings
from pyanalytics.inputs.reader import Reader
from pyanalytics.inputs.report import Report
from pyanalytics.inputs.sites.ids import SiteIndex
from pyanalytics.inputs.sites.sites_file import Sites
from pyanalytics.numerics.arrays import Indices, Mask
from pyanalytics.options.frames import Source

# Pairs of a row of the list and a site that it marks as infested.
Marks: TypeAlias = list[tuple[int, int]]
SITES_NAMED = 10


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
    rows, last_year = find_listed(table, found, statuses, choices.species, Statuses(choices.uninfested, choices.as_of))
    id_column = found.get("site_id")
    lakes = Lakes.of(index, "" if id_column is None else table.headers[id_column], sites.states)

    locator = _Locator(sites, id_column, lakes, sightings)
    years, matches = {}, [MATCHES.empty_table()]
    for species, listed_rows in rows.items():
        marks, matched, vague = locator.locate(table, listed_rows.infests, listed_rows.years, species)
        years[species] = _first_years(marks, listed_rows.years, index)
        matches += matched
        _warn_of_caveats(table, [*listed_rows.caveats, *vague], marks, locator)
        _warn_of_eradications(table, statuses, listed_rows, marks, locator, choices.as_of)
    return Listings(years, last_year, lakes.water_bodies(len(index.ids))), pa.concat_tables(matches)


@dataclass(frozen=True)
class _Locator:
    """Finds the sites that a list's rows are about: by their ids, and then by their positions."""

    sites: Sites
    id_column: int | None
    lakes: Lakes
    sightings: Sightings | None

    def locate(
        self, table: TextTable, among: Mask, years: Indices, species: str, trusts_positions: bool = False
    ) -> tuple[Marks, list[pa.Table], list[Caveat]]:
        """Return the marks of some rows, their table of matches by position, and the caveats on those positions."""
        marks, left = [], among.copy()
        if self.id_column is not None:
            marks = _by_id(table, self.id_column, among, self.sites.index, self.lakes, bool(self.sightings))
        left[[row for row, _ in marks]] = False
        if self.sightings is None or not left.any():
            return marks, [], []
        caveats = [] if trusts_positions else position_caveats(table, left, self.sightings.within)
        marked, matched = self.sightings.match(table, left, without(left, caveats), years, species)
        marks += zip(np.flatnonzero(left)[marked >= 0].tolist(), marked[marked >= 0].tolist(), strict=True)
        return marks, [matched], caveats

    def would_mark(self, table: TextTable, among: Mask) -> Marks:
        """Return the marks that some rows would make if nothing spoke against them. Nothing is reported."""
        return self.locate(replace(table, report=Report()), among, np.full(len(table), NO_YEAR), "", True)[0]

    def named(self, sites: Sequence[int]) -> str:
        ids, names = self.sites.index.ids, self.sites.table["name"]
        labels = (f"{ids[site]} ({name})" if (name := names[site].as_py()) else ids[site] for site in sites)
        return f"{'site' if len(sites) == 1 else 'sites'} {listed(labels, SITES_NAMED)}"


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


def _by_id(table: TextTable, column: int, among: Mask, index: SiteIndex, lakes: Lakes, has_fallback: bool) -> Marks:
    """Pair some rows with the sites that their ids mark. Warn of an unknown id, unless a position can serve."""
    codes, marked = table.columns[column].codes, {}
    index.report_spellings(table, column, among)
    for typed, row, rows in table.groups(column, among):
        found = index.candidates(typed) or _relatives(table, typed, row, rows, index, lakes)
        if not found and not has_fallback:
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


def _first_years(marks: Marks, years: Indices, index: SiteIndex) -> dict[str, int | None]:
    first: dict[int, int | None] = {}
    for row, site in marks:
        first[site] = min(filter(None, (first.get(site), int(years[row]))), default=None)
    return {index.ids[site]: first[site] for site in sorted(first)}


def _warn_of_caveats(table: TextTable, caveats: Sequence[Caveat], marks: Marks, locator: _Locator) -> None:
    """Name the sites whose infestation turns on records with a caveat."""
    if not caveats:
        return
    has_caveat = np.any([caveat.rows for caveat in caveats], axis=0)
    infested, certain = {site for _, site in marks}, {site for row, site in marks if not has_caveat[row]}
    would_mark = locator.would_mark(table, has_caveat)
    for caveat in caveats:
        settled = infested if caveat.excludes else certain
        deciding = sorted((row, site) for row, site in would_mark if caveat.rows[row] and site not in settled)
        row = deciding[0][0] if deciding else int(caveat.rows.argmax())
        record = f"a record with {table.named(row, caveat.column)}"
        if deciding:
            sites = locator.named(list(dict.fromkeys(site for _, site in deciding)))
            outcome = f"does not infest {sites}, as" if caveat.excludes else f"infests {sites}, though"
            table.note(caveat.kind, f"{record} {outcome} {caveat.reason}", row, len(deciding), warn=True)
        elif caveat.excludes:
            table.note("left_out", f"{record} was left out, which changes no site", row, caveat.rows.sum())


def _warn_of_eradications(
    table: TextTable, statuses: Sequence[int], rows: ListedRows, marks: Marks, locator: _Locator, as_of: int | None
) -> None:
    """Warn where a site stays infested by one record although a later one says that the species is gone."""
    latest: dict[int, int] = {}
    for row, site in marks:
        latest[site] = max(latest.get(site, NO_YEAR), int(rows.years[row]))
    for column in [*statuses, *eradication_columns(table)]:
        cells, years = table.columns[column], np.maximum(rows.years, read_years(table, [column]))
        is_gone = rows_saying_gone(table, column) if column in statuses else ~cells.among([*NO, *MISSING])[cells.codes]
        gone = locator.would_mark(table, is_gone & rows.is_about & ~rows.infests & (years <= (as_of or np.inf)))
        if kept := [(row, site) for row, site in gone if site in latest and not NO_YEAR < years[row] < latest[site]]:
            message = (
                f"{locator.named(list(dict.fromkeys(site for _, site in kept)))}: a record has "
                f"{table.named(kept[0][0], column)}, but the site stays infested by another; remove that one if the "
                "species is gone"
            )
            table.note("eradicated_but_listed", message, kept[0][0], len(kept), warn=True)
